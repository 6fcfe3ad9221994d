"""Quadrature rules."""

import ctypes
import os
import pathlib
from typing import Any, BinaryIO, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._arguments import Doubles, Flags, count
from ._calls import Callback, Error, Handle, call, calling_back, quietly
from ._domain import Domain
from ._integrand import Function, Integrand, Sides
from ._plot import plot_rule
from ._streams import reading, written_by

File = Union[str, "os.PathLike[str]", BinaryIO]


def _copy(address: Optional[int], kind: Any, *shape: int) -> Any:
    array = np.empty(shape, dtype=kind)
    if array.size > 0:
        ctypes.memmove(array.ctypes.data, address or 0, array.nbytes)
    array.flags.writeable = False
    return array


def _write(file: File, data: bytes) -> None:
    if hasattr(file, "write"):
        file.write(data)
    else:
        pathlib.Path(file).write_bytes(data)


def _rules_in(data: bytes) -> list["Rule"]:
    rules: list[Rule] = []
    if not data:
        return rules
    with reading(data) as stream:
        while True:
            address = ctypes.c_void_p()
            try:
                call(_c.rule_read, stream, ctypes.byref(address))
            except Error as cause:
                if cause.code == _c.Code.EOF:
                    return rules
                raise
            rules.append(Rule(Handle.own(address.value, _c.rule_free)))


def _from_bytes(data: bytes) -> "Rule":
    return _rules_in(data)[0]


def make_rule(callbacks: Sequence[Callback], level_sets: int, alloc: Any,
              *arguments: Any) -> "Rule":
    rule = Rule(calling_back(
        callbacks,
        lambda: Handle.own(quietly(alloc, *arguments), _c.rule_free)))
    rule._level_sets = level_sets
    return rule


class Rule:
    """Points and weights, by element; `len` counts the points.  It comes from
    a `Result`, `tensor` or `load`, and may be pickled."""

    #: The points, of shape (size, dim).
    nodes: Doubles
    #: A weight for each point.
    weights: Doubles
    #: The unit normals, shaped as the nodes; None unless it is a surface's.
    normals: Optional[Doubles]
    #: Element e has the points from `offsets[e]` up to `offsets[e + 1]`.
    offsets: NDArray[np.intp]

    def __init__(self, handle: Handle) -> None:
        if not isinstance(handle, Handle):
            raise TypeError("a Rule comes from a Result, Rule.tensor or "
                            "Rule.load")
        self._handle = handle
        self._level_sets = 0
        self._sides: Optional[Sides] = None
        self._take_arrays()

    def _take_arrays(self) -> None:
        rule = self._handle
        size, dim = _c.rule_size(rule), _c.rule_dim(rule)
        self.nodes = _copy(_c.rule_nodes(rule), np.float64, size, dim)
        self.weights = _copy(_c.rule_weights(rule), np.float64, size)
        normals = _c.rule_normals(rule)
        self.normals = normals and _copy(normals, np.float64, size, dim)
        self.offsets = _copy(_c.rule_offsets(rule), np.intp,
                             _c.rule_elements(rule) + 1)

    @classmethod
    def tensor(cls, domain: Domain, n: int) -> "Rule":
        """`n` Gauss points on each axis of each element, or of each piece
        that a level set cuts.  It is not adapted."""
        if not isinstance(domain, Domain):
            raise TypeError("domain must be a gsl_adq.Domain")
        with domain._in_use() as callbacks:
            return make_rule(callbacks, len(domain._level_sets),
                             _c.rule_alloc_tensor, domain._handle,
                             count("n", n))

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(_c.rule_dim(self._handle))

    def __len__(self) -> int:
        return int(_c.rule_size(self._handle))

    def __repr__(self) -> str:
        return f"<Rule of {len(self)} points in {self.dim} dimensions>"

    def __reduce__(self) -> Any:
        return _from_bytes, (self._written(_c.rule_fwrite),)

    def _call_on(self, integrand: Integrand, entry: Any, last: Any) -> None:
        function, callback = integrand.bind()
        calling_back([callback],
                     lambda: call(entry, self._handle, function, last))

    def apply(self, f: Function, *, args: Sequence[Any] = (),
              element: bool = False, normal: bool = False,
              below: bool = False) -> Any:
        """The weighted sum of `f`, which is called as by `integrate`.  A rule
        that was loaded or pickled gives None for `below`."""
        integrand = Integrand("f", f, self.dim, args, element, normal, below,
                              self._level_sets, self._sides)

        def attempt() -> Doubles:
            sums = np.zeros(integrand.layout.functions)
            self._call_on(integrand, _c.rule_apply, sums.ctypes)
            return sums

        sums = integrand.settle(attempt)
        return integrand.layout.value(sums)

    def _list_sides(self) -> Sides:
        """A copy of the rule in C has none, as they are not stored."""
        sides: Sides = {}

        def note(x: Doubles, element: int, below: Optional[Flags]) -> Doubles:
            if below is not None:
                sides.update(dict.fromkeys(
                    ((element, point.tobytes()) for point in x),
                    below.tobytes()))
            return np.zeros(len(x))

        self.apply(note, element=True, below=True)
        return sides

    def compress(self, f: Optional[Function] = None, degree: int = 0, *,
                 args: Sequence[Any] = (), element: bool = False,
                 normal: bool = False, below: bool = False) -> "Rule":
        """A new rule of few of these points, with positive weights.  In each
        element it integrates the polynomials of that degree, and `f` times
        them, as this does.  It knows the sides of level sets only if `below`
        is true."""
        sides = self._list_sides() if below else None
        integrand = (
            Integrand("f", lambda x: np.zeros(len(x)), self.dim) if f is None
            else Integrand("f", f, self.dim, args, element, normal, below,
                           self._level_sets, sides))

        def attempt() -> Rule:
            rule = _from_bytes(self._written(_c.rule_fwrite))
            rule._call_on(integrand, _c.rule_compress, count("degree", degree))
            rule._take_arrays()
            if sides:
                rule._level_sets, rule._sides = self._level_sets, sides
                rule._sides = rule._list_sides()  # of the points that are left
            return rule

        return integrand.settle(attempt)

    def _written(self, writer: Any) -> bytes:
        return written_by(writer, self._handle)

    def save(self, file: File) -> None:
        """Writes the portable binary form to a path or a binary file."""
        _write(file, self._written(_c.rule_fwrite))

    def write_csv(self, file: File) -> None:
        """Writes a row for each point."""
        _write(file, self._written(_c.rule_write_csv))

    def write_vtk(self, file: File) -> None:
        """Writes a legacy VTK grid of vertices."""
        _write(file, self._written(_c.rule_write_vtk))

    @classmethod
    def load_all(cls, file: File) -> list["Rule"]:
        """All the rules that were saved to a file, one after another."""
        data = (file.read() if hasattr(file, "read")
                else pathlib.Path(file).read_bytes())
        if not isinstance(data, bytes):
            raise TypeError("the file must be open in binary mode")
        try:
            return _rules_in(data)
        except Error as cause:
            raise Error(f"{file}: {cause}", cause.code) from None

    @classmethod
    def load(cls, file: File) -> "Rule":
        """The one rule of a file."""
        rules = cls.load_all(file)
        if len(rules) != 1:
            raise ValueError(f"{file}: it holds {len(rules)} rules, not one; "
                             "see Rule.load_all")
        return rules[0]

    def plot(self, ax: Any = None, **style: Any) -> Any:
        """Draws the points with Matplotlib, and returns the axes.  Colour
        shows the weight, and `style` goes to `scatter`."""
        return plot_rule(self.nodes, self.weights, ax, style)
