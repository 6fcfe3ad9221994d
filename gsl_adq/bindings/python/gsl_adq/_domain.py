"""Domains: elements, known points and level sets."""

import contextlib
import os
from typing import Any, Callable, Iterator, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._arguments import Doubles, choice, count, doubles, real
from ._arguments import require_callable
from ._calls import Callback, Error, Handle, call, quietly
from ._integrand import Function, Integrand
from ._mesh import read_cells

_PARTS = ("below", "above", "across", "on")


class Domain:
    """A list of elements in `dim` dimensions; `len` counts them."""

    def __init__(self, dim: int) -> None:
        self._dim = count("dim", dim)
        self._handle = Handle.own(quietly(_c.domain_alloc, self._dim),
                                  _c.domain_free)
        self._callbacks: list[Callback] = []
        self._readers: list[None] = []

    @classmethod
    def from_mesh(cls, mesh: Union[str, "os.PathLike[str]", Any]) -> "Domain":
        """The cells of a file that meshio reads, or of a `meshio.Mesh`, in
        their order.  Those of lower dimension and repeats are left out."""
        source, blocks = read_cells(mesh)
        domain = cls(blocks[0].vertices.shape[2])
        for block in blocks:
            add = _c.add_simplex if block.is_simplex else _c.add_multilinear
            start, step = block.vertices.ctypes.data, block.vertices[0].nbytes
            for i in range(len(block.vertices)):
                try:
                    call(add, domain._handle, start + i * step)
                except Error as cause:
                    raise Error(
                        f"{source}: element {len(domain)}, the {block.kind} "
                        f"on points {block.points[i].tolist()}: {cause}",
                        cause.code) from None
        return domain

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return self._dim

    def __len__(self) -> int:
        return int(_c.domain_size(self._handle))

    def __repr__(self) -> str:
        return f"<Domain of {len(self)} elements in {self.dim} dimensions>"

    def __reduce__(self) -> Any:
        raise TypeError("a Domain cannot be copied or pickled")

    @contextlib.contextmanager
    def _in_use(self) -> Iterator[tuple[Callback, ...]]:
        """Keeps callbacks and other threads from changing what C reads."""
        self._readers.append(None)
        try:
            yield tuple(self._callbacks)
        finally:
            self._readers.pop()

    @property
    def _to_change(self) -> Handle:
        if self._readers:
            raise RuntimeError("the domain cannot change while it is in use")
        return self._handle

    def clear(self) -> None:
        """Removes the elements, the known points and the level sets."""
        _c.domain_clear(self._to_change)
        self._callbacks = []

    def add_box(self, xl: ArrayLike, xu: ArrayLike) -> None:
        """Limits may be infinite.  Each reversed axis negates."""
        lower = doubles("xl", xl, (self.dim,))
        upper = doubles("xu", xu, (self.dim,))
        call(_c.add_box, self._to_change, lower.ctypes, upper.ctypes)

    def _add_vertices(self, add: Any, vertices: ArrayLike, rows: int) -> None:
        array = doubles("vertices", vertices, (rows, self.dim))
        call(add, self._to_change, array.ctypes)

    def add_parallelepiped(self, vertices: ArrayLike) -> None:
        """One vertex, then the `dim` that share an edge with it."""
        self._add_vertices(_c.add_parallelepiped, vertices, self.dim + 1)

    def add_simplex(self, vertices: ArrayLike) -> None:
        """`dim + 1` vertices, in any order."""
        self._add_vertices(_c.add_simplex, vertices, self.dim + 1)

    def add_multilinear(self, vertices: ArrayLike) -> None:
        """`2**dim` vertices; bit k of a vertex's number is its k-th reference
        coordinate."""
        self._add_vertices(_c.add_multilinear, vertices, 2 ** self.dim)

    def add_point(self, x: ArrayLike) -> None:
        """A known cusp, peak or singularity.  It is never sampled."""
        point = doubles("x", x, (self.dim,))
        call(_c.add_point, self._to_change, point.ctypes)

    def add_region(self, limits: Callable[[int, Doubles], ArrayLike]) -> None:
        """One element.  `limits(k, x)` gives the lower and upper limit of axis
        k, from the k coordinates before it."""
        require_callable("limits", limits)

        def fill(k: int, x: Any, lower: Any, upper: Any, _: None) -> None:
            pair = limits(k, np.array(x[:k], dtype=np.float64))
            lower[0], upper[0] = doubles("the limits", pair, (2,))

        callback = Callback(_c.LimitsCall, fill)
        self._callbacks.append(callback)
        call(_c.add_region, self._to_change, _c.Limits(callback.pointer))

    def add_level_set(self, phi: Function, level: float = 0,
                      part: str = "below", *, element: bool = False) -> None:
        """Cuts every element where `phi(x)` equals `level`.  `part` is
        "below", "above", "across" or "on".  If `element`, `phi` also gets the
        element's number by that keyword."""
        kept = choice("part", part, _PARTS)
        field = Integrand("phi", phi, self.dim, element=element)
        field.must_be_scalar = True
        function, callback = field.bind()
        self._callbacks.append(callback)
        call(_c.add_level_set, self._to_change, function,
             real("level", level), kept)
