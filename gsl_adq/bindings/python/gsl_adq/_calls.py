"""Crosses into C and back: errors become exceptions, and none is lost."""

import ctypes
import functools
import operator
import sys
import threading
from typing import Any, Callable, Sequence, TypeVar

from . import _c

_T = TypeVar("_T")

# What a callback returns to stop a run.  GSL has no such code.
_STOP = 1000


class Error(ValueError):
    """The library has refused a call.  `code` is GSL's error code."""

    def __init__(self, message: str, code: int = 0) -> None:
        super().__init__(message)
        self.code = code


def reason() -> str:
    text: bytes = _c.last_reason() or b"a callback stopped the call"
    return text.decode()


def check(code: int) -> None:
    if code == _c.Code.ENOMEM:
        raise MemoryError(reason())
    if code != _c.Code.SUCCESS:
        raise Error(reason(), code)


class Callback:
    """A C function that runs `body`, and keeps what that raises.  It also
    stops the run for a `Question` among the `others` that has failed."""

    def __init__(self, signature: Any, body: Callable[..., None],
                 others: Sequence["Callback"] = ()) -> None:
        failures: list[BaseException] = []
        watched = [c.failures for c in others if isinstance(c, Question)]

        def entry(*arguments: Any) -> int:
            try:
                if not failures and not any(watched):
                    body(*arguments)
                    return 0
            except BaseException as failure:
                failures.append(failure)
            return _STOP

        self.failures: list[BaseException] = failures
        self.pointer = signature(entry)


class Question(Callback):
    """A callback that answers yes or no, and so cannot stop a run.  Once
    `body` has raised it answers no, and `guesses` counts those answers."""

    def __init__(self, signature: Any, body: Callable[..., bool]) -> None:
        failures: list[BaseException] = []
        guesses = [0]

        def entry(*arguments: Any) -> int:
            try:
                if not failures:
                    return int(body(*arguments))
            except BaseException as failure:
                failures.append(failure)
            guesses[0] += 1
            return 0

        self.failures, self.guesses = failures, guesses
        self.pointer = signature(entry)


def _guesses(callbacks: Sequence[Callback]) -> int:
    return sum(c.guesses[0] for c in callbacks if isinstance(c, Question))


def _catching_signals(callbacks: Sequence[Callback],
                      act: Callable[[], _T]) -> _T:
    """A signal that comes while C runs is raised on entry to the next
    callback, before its `try`.  ctypes would print that, and go on."""
    main = threading.main_thread()
    if not callbacks or threading.current_thread() is not main:
        return act()
    previous = sys.unraisablehook

    def hook(event: Any) -> None:
        if (threading.current_thread() is main
                and "ctypes callback" in (event.err_msg or "")):
            for callback in callbacks:
                callback.failures.append(event.exc_value)
        else:
            previous(event)

    # Not a context manager: a signal in its __exit__ would leave the hook set.
    try:
        sys.unraisablehook = hook
        return act()
    finally:
        sys.unraisablehook = previous


def quietly(function: Any, *arguments: Any) -> Any:
    """Calls a C function without GSL's handler, which would abort."""
    # NumPy converts in Python, and ctypes would turn a Ctrl-C there into an
    # ArgumentError.
    plain = [getattr(a, "_as_parameter_", a) for a in arguments]
    was_quiet = _c.set_quiet(1)
    try:
        return function(*plain)
    finally:
        _c.set_quiet(was_quiet)


def call(function: Any, *arguments: Any) -> None:
    check(quietly(function, *arguments))


def calling_back(callbacks: Sequence[Callback], act: Callable[[], _T]) -> _T:
    """Runs `act`, but raises whatever a callback has raised, as itself."""
    refusal, guesses = None, _guesses(callbacks)
    try:
        outcome = _catching_signals(callbacks, act)
    except BaseException as cause:
        refusal = cause
    failures = [f for callback in callbacks for f in callback.failures]
    for callback in callbacks:
        callback.failures.clear()
    if failures:
        raise failures[0]
    if _guesses(callbacks) != guesses:
        raise RuntimeError("the solid raised an exception, which went to "
                           "another call that was using the domain")
    if refusal is not None:
        raise refusal
    return outcome


class Handle(ctypes.c_void_p):
    """A C object, freed with the last reference to it."""

    release: Callable[[], None]
    # No Python code runs in this, since a Ctrl-C there would be ignored.
    __del__: Any = property(operator.attrgetter("release"))

    @classmethod
    def own(cls, address: Any, free: Any) -> "Handle":
        if not address:
            if "out of memory" in reason():
                raise MemoryError(reason())
            raise Error(reason())
        handle = cls(address)
        handle.release = functools.partial(free, address)
        return handle
