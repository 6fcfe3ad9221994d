"""Runs."""

import contextlib
import math
from typing import Any, Callable, Iterator, NamedTuple, Optional, Sequence
from typing import Iterable, TextIO, Union

import numpy as np

from . import _c
from ._arguments import choice, count, real
from ._calls import Callback, Error, Handle, call, calling_back, check
from ._calls import quietly, reason
from ._domain import Domain
from ._integrand import Function, Integrand
from ._result import SHORTFALLS, Result, Run, status_of
from ._streams import writing

_METHODS = ("hp", "cross", "octree")
_SCOPES = ("whole_domain", "each_element")
_SHORTCUTS = ("points", "breaks", "fronts")


class Progress(NamedTuple):
    """The state of a run."""

    neval: int
    cells: int
    elements_done: int
    elements: int
    error_ratio: float


Report = Callable[[Progress], Any]


class Settings(NamedTuple):
    method: str = "hp"
    scope: str = "whole_domain"
    degree: int = 0
    limit: int = 10000
    max_evals: Optional[int] = None
    threads: int = 1
    orders: tuple[int, int] = (5, 8)
    shortcuts: Sequence[str] = _SHORTCUTS
    trace: Optional[TextIO] = None
    resolution: float = 0.01

    def workspace(self) -> Handle:
        choice("method", self.method, _METHODS)
        w = Handle.own(quietly(_c.workspace_alloc, count("limit", self.limit)),
                       _c.workspace_free)
        low, high = self.orders
        call(_c.set_method, w, _c.method_named(self.method))
        call(_c.set_scope, w, choice("scope", self.scope, _SCOPES))
        call(_c.set_degree, w, count("degree", self.degree))
        call(_c.set_max_evals, w, count("max_evals", self.max_evals or 0))
        call(_c.set_threads, w, count("threads", self.threads))
        call(_c.set_orders, w, count("orders", low), count("orders", high))
        call(_c.set_resolution, w, real("resolution", self.resolution))
        call(_c.set_shortcuts, w, sum({
            1 << choice("a shortcut", name, _SHORTCUTS)
            for name in self.shortcuts}))
        return w


@contextlib.contextmanager
def _tracing(workspace: Handle, file: Optional[TextIO]) -> Iterator[None]:
    if file is None:
        yield
        return
    write = file.write
    with writing(lambda lines: write(lines.decode())) as stream:
        call(_c.set_trace, workspace, stream)
        try:
            yield
        finally:
            call(_c.set_trace, workspace, None)


@contextlib.contextmanager
def _bar() -> Iterator[Report]:
    from tqdm.auto import tqdm

    with tqdm(desc="integrate", unit=" samples", unit_scale=True) as bar:
        def report(now: Progress) -> None:
            bar.set_postfix_str(
                f"{now.elements_done}/{now.elements} elements, error "
                f"{now.error_ratio:.2g} of the tolerance", refresh=False)
            bar.update(max(0, now.neval - bar.n))

        yield report


def _watch(workspace: Handle, report: Report) -> Callback:
    def relay(now: Any, _: None) -> None:
        report(Progress(*(getattr(now[0], name) for name in Progress._fields)))

    callback = Callback(_c.ProgressCall, relay)
    call(_c.set_progress, workspace, callback.pointer, None)
    return callback


def run(integrand: Integrand, domain: Domain, rtol: float, atol: float,
        settings: Settings, report: Optional[Report] = None,
        tolerated: Sequence[int] = SHORTFALLS) -> Result:
    """The codes that are `tolerated` give "not_converged"."""
    neval = 0

    def attempt() -> Result:
        nonlocal neval
        workspace, layout = settings.workspace(), integrand.layout
        counts = _c.Workspace.from_address(workspace.value or 0)
        watchers = [_watch(workspace, report)] if report else []
        value, error = np.zeros((2, layout.functions))
        epsabs = atol / math.sqrt(2) if layout.is_complex else atol
        try:
            with domain._in_use() as geometry, \
                    _tracing(workspace, settings.trace):
                integrand.level_sets = len(domain._level_sets)
                function, callback = integrand.bind(workspace, geometry)
                callbacks = [callback, *watchers, *geometry]
                code = calling_back(callbacks, lambda: quietly(
                    _c.run_batch, function, domain._handle, epsabs, rtol,
                    workspace, value.ctypes, error.ctypes))
        finally:
            neval += counts.neval
        if code not in tolerated:
            check(code)
        return Result(layout.value(value), layout.error(error),
                      status_of(code), reason() if code else "", neval,
                      max(0, counts.size - len(domain)), rtol, atol,
                      _run=Run(workspace, geometry, layout,
                               integrand.level_sets))

    return integrand.settle(attempt)


def integrate(f: Function, domain: Domain, rtol: float = 1e-8,
              atol: float = 0, *, args: Sequence[Any] = (),
              element: bool = False, normal: bool = False, method: str = "hp",
              scope: str = "whole_domain", degree: int = 0, limit: int = 10000,
              max_evals: Optional[int] = None, threads: int = 1,
              orders: tuple[int, int] = (5, 8),
              progress: Union[bool, Report] = False,
              shortcuts: Iterable[str] = _SHORTCUTS,
              trace: Optional[TextIO] = None,
              resolution: float = 0.01, below: bool = False) -> Result:
    """Integrates `f(x, *args)` over `domain`, each entry to within the larger
    of `atol` and `rtol` times its size.

    :param f: Gets x of shape (npoints, dim), and returns (npoints, ...), real
        or complex.  x is lent for the call: copy it to keep it.
    :param element: Also pass `f` the element's number, by that keyword.
    :param normal: Likewise the unit normals of a surface, shaped as x.
    :param below: Likewise a bool for each level set, true if all of x is below
        it.  It is None if there are no level sets, and for "octree".
    :param method: "hp", "cross" or "octree".
    :param scope: "whole_domain" or "each_element".
    :param degree: The rule also suits `f` times polynomials of this degree.
    :param limit: The most cells in an element.
    :param max_evals: The most points to sample.
    :param threads: How many call `f` at once; 0 means all cores.
    :param orders: Octree's two Gauss orders.
    :param progress: True for a tqdm bar, or a function of a `Progress`.
    :param shortcuts: Which of "points", "breaks" and "fronts" hp looks for.
    :param trace: A text file that gets a line for each cell that hp refined,
        once the run has ended or been interrupted.
    :param resolution: hp samples every ball that holds this fraction of the
        domain; 0 turns that off.
    """
    if not isinstance(domain, Domain):
        raise TypeError("domain must be a gsl_adq.Domain, not "
                        + type(domain).__name__)
    integrand = Integrand("f", f, domain.dim, args, element, normal, below)
    settings = Settings(method, scope, degree, limit, max_evals, threads,
                        orders, (shortcuts,) if isinstance(shortcuts, str)
                        else tuple(shortcuts), trace, resolution)
    with contextlib.ExitStack() as stack:
        report = (progress if callable(progress)
                  else stack.enter_context(_bar()) if progress else None)
        result = run(integrand, domain, real("rtol", rtol), real("atol", atol),
                     settings, report)
    if domain._callbacks:
        # By the time that it is asked for, phi may read other variables.
        with contextlib.suppress(Error):
            result.rule
    return result
