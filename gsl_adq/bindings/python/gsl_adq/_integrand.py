"""A Python function of any shape and type, as a batch of real functions."""

import cmath
import ctypes
import itertools
import math
from typing import Any, Callable, NamedTuple, Optional, Sequence, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._arguments import Doubles, Flags, require_callable
from ._calls import Callback

Function = Callable[..., ArrayLike]
_T = TypeVar("_T")

# The bytes of `below`, by the element and the bytes of a point.
Sides = dict[tuple[int, bytes], bytes]

# Each real function has its own relative tolerance, which a part that cancels
# cannot meet.  Turned by an angle that no formula favours, both parts of a
# real or an imaginary integral are of the size of its modulus.
_TURN = cmath.exp(0.7137j)

_MOST_VIEWS = 4096


class Layout(NamedTuple):
    """How the values at one point are laid out as real functions."""

    shape: tuple[int, ...] = ()
    is_complex: bool = False

    @property
    def functions(self) -> int:
        return math.prod(self.shape) * (2 if self.is_complex else 1)

    def value(self, parts: Doubles) -> Any:
        if not self.is_complex:
            return parts.reshape(self.shape)[()]
        real, imaginary = parts.reshape(2, -1)
        with np.errstate(all="ignore"):
            return ((real + 1j * imaginary) / _TURN).reshape(self.shape)[()]

    def error(self, parts: Doubles) -> Any:
        if self.is_complex:
            parts = np.hypot(*parts.reshape(2, -1))
        return parts.reshape(self.shape)[()]


def flags(data: bytes) -> Flags:
    return np.frombuffer(data, np.uint8).astype(np.bool_)


class _LayoutFound(Exception):
    """The function has shown a layout that the call was not made for."""


class _Views(dict[tuple[int, int, int], Doubles]):
    """Arrays on C's memory, by address, rows and columns."""

    def __init__(self, owner: object) -> None:
        self.owner = owner

    def __missing__(self, key: tuple[int, int, int]) -> Doubles:
        address, rows, columns = key
        if len(self) >= _MOST_VIEWS:
            self.clear()
        memory: Any = (ctypes.c_double * (rows * columns)).from_address(
            address)
        memory.owner = self.owner
        view = self[key] = np.frombuffer(memory).reshape(rows, columns)
        return view


class Integrand:
    """`f` with its further arguments, and the layout that it has shown."""

    def __init__(self, name: str, f: Function, dim: int,
                 args: Sequence[Any] = (), element: bool = False,
                 normal: bool = False, below: bool = False,
                 level_sets: int = 0, sides: Optional[Sides] = None) -> None:
        """`sides` stands in for C's, on a rule that has lost them."""
        require_callable(name, f)
        self.name, self.f, self.dim, self.args = name, f, dim, tuple(args)
        self.wants_element, self.wants_normal = element, normal
        self.wants_below, self.level_sets = below, level_sets
        self.sides = sides if below else None
        self.shown: Optional[Layout] = None
        self.must_be_scalar = False

    @property
    def layout(self) -> Layout:
        return self.shown or Layout()

    def _evaluate(self, x: Doubles, element: int, normal: Optional[Doubles],
                  below: Optional[bytes]) -> Any:
        extras: dict[str, Any] = {}
        if self.wants_element:
            extras["element"] = element
        if self.wants_normal:
            extras["normal"] = normal
        if self.wants_below:
            extras["below"] = flags(below) if below else None
        y = np.asarray(self.f(x, *self.args, **extras))
        if y.dtype.kind not in "biufc":
            raise TypeError(f"{self.name} must return numbers, not an array "
                            f"of {y.dtype}")
        if y.ndim == 0 or len(y) != len(x):
            raise ValueError(
                f"{self.name} must return an array of shape (npoints, ...); "
                f"for x of shape {x.shape} it gave {y.shape}")
        return y

    def _evaluate_by_side(self, x: Doubles, element: int,
                          normal: Optional[Doubles], sides: Sides) -> Any:
        parts, start = [], 0
        for below, group in itertools.groupby(
                [sides[element, point.tobytes()] for point in x]):
            rows = slice(start, start + len(list(group)))
            parts.append(self._evaluate(
                x[rows], element, None if normal is None else normal[rows],
                below))
            start = rows.stop
        return np.concatenate(parts)

    def _note(self, y: Any) -> None:
        before, now = self.layout, Layout(y.shape[1:], y.dtype.kind == "c")
        if self.must_be_scalar and now != Layout():
            raise ValueError(f"{self.name} must return one real number for "
                             f"each point, not {y.dtype} of shape {y.shape}")
        if self.shown is not None and now.shape != before.shape:
            raise ValueError(f"{self.name} changed the shape of its values "
                             f"from {before.shape} to {now.shape}")
        self.shown = Layout(now.shape, now.is_complex or before.is_complex)

    def bind(self, owner: object = None, others: Sequence[Callback] = ()
             ) -> tuple[_c.BatchFunction, Callback]:
        """Points are lent without a copy if `owner` holds their memory; they
        then keep it alive, as a traceback or a list may keep them."""
        views, dim, layout = _Views(owner), self.dim, self.layout
        functions, is_complex = layout.functions, layout.is_complex

        def points(address: int, n: int) -> Doubles:
            lent = views[address, dim, n].T
            return lent.copy() if owner is None else lent

        def fill(pointer: Any, address: int, _: None) -> None:
            batch = pointer[0]
            n = batch.n
            x = points(batch.x, n)
            normal = (points(batch.normal, n)
                      if self.wants_normal and batch.normal else None)
            if self.sides:
                y = self._evaluate_by_side(x, batch.element, normal,
                                           self.sides)
            else:
                y = self._evaluate(
                    x, batch.element, normal,
                    ctypes.string_at(batch.below, self.level_sets)
                    if self.wants_below and batch.below else None)
            if not self.shown or (y.shape[1:], y.dtype.kind == "c") != layout:
                self._note(y)
                if self.layout != layout:
                    raise _LayoutFound
            values, rows = views[address, functions, n], y.reshape(n, -1).T
            if is_complex:
                with np.errstate(all="ignore"):
                    rows = np.multiply(rows, _TURN, dtype=np.complex128)
                values[:len(rows)], values[len(rows):] = rows.real, rows.imag
            else:
                values[...] = rows

        callback = Callback(_c.BatchCall, fill, others)
        return _c.BatchFunction(callback.pointer, dim, functions), callback

    def settle(self, attempt: Callable[[], _T]) -> _T:
        """Only the library knows where `f` may be sampled.  So it is taken for
        real and scalar, and the call starts again if a batch shows more."""
        while True:
            try:
                outcome = attempt()
                if self.shown is None:
                    self._ask_with_no_points()
                return outcome
            except _LayoutFound:
                pass

    def _ask_with_no_points(self) -> None:
        nothing = np.empty((0, self.dim))
        try:
            y = self._evaluate(nothing, 0, nothing, bytes(self.level_sets))
        except Exception:
            # It never promised to take none.  Its integral is a plain zero.
            return
        self._note(y)
        raise _LayoutFound
