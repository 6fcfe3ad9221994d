"""What a run gives back."""

import dataclasses
from typing import Any, NamedTuple, Optional

import numpy as np

from . import _c
from ._arguments import Doubles, choice, count
from ._calls import Callback, Handle, check, quietly
from ._integrand import Layout
from ._rule import Rule, make_rule

# These leave a best value.  Any other code is a fault of the call.
SHORTFALLS = (_c.Code.EMAXITER, _c.Code.EROUND, _c.Code.ESING,
              _c.Code.EDIVERGE)


class Run(NamedTuple):
    """All that C needs to answer for a finished run."""

    workspace: Handle
    callbacks: tuple[Callback, ...]
    layout: Layout
    level_sets: int


class Region(NamedTuple):
    """A box and its share of a `cubature`."""

    a: Doubles
    b: Doubles
    estimate: Any
    error: Any


def status_of(code: int) -> str:
    return "converged" if code == _c.Code.SUCCESS else "not_converged"


@dataclasses.dataclass(eq=False)
class Result:
    """The outcome of `integrate` or `cubature`."""

    #: The integral, in the shape of the value at one point.
    estimate: Any
    #: Its estimated absolute error, in the same shape.
    error: Any
    #: "converged" or "not_converged".
    status: str
    #: Why it has not converged, or "".
    message: str
    #: The points that were sampled.
    neval: int
    #: The cells, less one for each element.
    subdivisions: int
    rtol: float
    atol: float
    #: After `cubature`, the whole box as one region.
    regions: list[Region] = dataclasses.field(default_factory=list, repr=False)
    _run: Optional[Run] = dataclasses.field(default=None, repr=False)
    _rule: Optional[Rule] = dataclasses.field(default=None, repr=False)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_run": None}

    def _finished(self) -> Run:
        if self._run is None:
            raise RuntimeError("a copied or pickled Result has no cells; "
                               "take its rule first")
        return self._run

    def _make_rule(self, alloc: Any, *arguments: int) -> Rule:
        run = self._finished()
        return make_rule(run.callbacks, run.level_sets, alloc, run.workspace,
                         *arguments)

    @property
    def rule(self) -> Rule:
        """The run's rule.  The method "cross" has none."""
        if self._rule is None:
            self._rule = self._make_rule(_c.rule_alloc)
        return self._rule

    def element_rule(self, element: int) -> Rule:
        """One element's part of the rule.  Level sets are called again."""
        return self._make_rule(_c.rule_alloc_element,
                               count("element", element))

    def side_rule(self, level_set: int, part: str) -> Rule:
        """The part of the rule that is "below" or "above" an "across" level
        set.  Level sets count from 0, and are called again."""
        return self._make_rule(_c.rule_alloc_side,
                               count("level_set", level_set),
                               choice("part", part, ("below", "above")))

    def element_result(self, element: int) -> tuple[Any, Any, str]:
        """One element's estimate, error and status."""
        workspace, _, layout, _ = self._finished()
        value, error = np.zeros((2, layout.functions))
        code = quietly(_c.element_result, workspace, count("element", element),
                       value.ctypes, error.ctypes)
        if code not in (*SHORTFALLS, _c.Code.EBADFUNC):
            check(code)
        return layout.value(value), layout.error(error), status_of(code)
