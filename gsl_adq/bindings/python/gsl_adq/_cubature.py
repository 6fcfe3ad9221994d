"""The call of `scipy.integrate.cubature`."""

import sys
from typing import Any, Iterable, Optional, Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._arguments import choice, count, doubles, real
from ._domain import Domain
from ._integrand import Function, Integrand
from ._integrate import Settings, run
from ._result import SHORTFALLS, Region, Result

_RULES = ("gk21", "gk15", "gauss-kronrod", "genz-malik")

# From here on, full grids cost too much.
_MANY_DIMENSIONS = 6


def _limit(subdivisions: Optional[float], dim: int, points: int) -> int:
    """SciPy halves every axis in a subdivision, and counts none for points."""
    if subdivisions is None or subdivisions >= sys.maxsize:
        return sys.maxsize
    if isinstance(subdivisions, float):
        subdivisions = int(subdivisions)
    cells = (count("max_subdivisions", subdivisions) * ((1 << dim) - 1)
             + 1 + points * (2 * dim + (1 << dim)))
    return min(cells, sys.maxsize)


def _narrow(result: Result, a: ArrayLike, b: ArrayLike) -> None:
    """As in SciPy, limits in single precision give a result in it."""
    if np.result_type(np.asarray(a), np.asarray(b)) == np.float32:
        is_complex = np.iscomplexobj(result.estimate)
        result.estimate = result.estimate.astype("c8" if is_complex else "f4")
        result.error = result.error.astype("f4")


def cubature(f: Function, a: ArrayLike, b: ArrayLike, *, rule: Any = "gk21",
             rtol: float = 1e-8, atol: float = 0,
             max_subdivisions: Optional[float] = 10000,
             args: Sequence[Any] = (), workers: Any = 1,
             points: Optional[Iterable[ArrayLike]] = None) -> Result:
    """Integrates `f(x, *args)` over the box from `a` to `b`, as
    `scipy.integrate.cubature` does.  `points` are known cusps, peaks or
    singularities.  `rule` and `workers` have no effect."""
    lower, upper = doubles("a", a), doubles("b", b)
    if lower.size == 0 or upper.size == 0:
        raise ValueError("`a` and `b` must be nonempty")
    if lower.ndim != 1 or upper.shape != lower.shape:
        raise ValueError("`a` and `b` must be 1D arrays of one length")
    if isinstance(rule, str):
        choice("rule", rule, _RULES)
    domain = Domain(len(lower))
    domain.add_box(lower, upper)
    known = [doubles("each of points", point, lower.shape)
             for point in (() if points is None else points)]
    for point in known:
        domain.add_point(point)
    settings = Settings(
        method="cross" if domain.dim >= _MANY_DIMENSIONS else "hp",
        limit=_limit(max_subdivisions, domain.dim, len(known)))
    # SciPy tries for any tolerance, where C refuses a hopeless one.
    result = run(Integrand("f", f, domain.dim, args), domain,
                 real("rtol", rtol), real("atol", atol) or sys.float_info.min,
                 settings, tolerated=(*SHORTFALLS, _c.Code.EBADFUNC))
    result.atol = atol
    _narrow(result, a, b)
    result.regions = [Region(lower, upper, result.estimate, result.error)]
    return result
