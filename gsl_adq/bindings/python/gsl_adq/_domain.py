"""Domains: elements, known points, level sets and solids."""

import contextlib
import ctypes
import os
from typing import Any, Callable, Iterator, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _c
from ._arguments import Doubles, Flags, choice, count, doubles, real
from ._arguments import require_callable
from ._calls import Callback, Error, Handle, Question, call, quietly
from ._integrand import Function, Integrand, flags
from ._mesh import read_cells

_PARTS = ("below", "above", "across", "on")


class Domain:
    """A list of elements in `dim` dimensions; `len` counts them."""

    def __init__(self, dim: int) -> None:
        self._dim = count("dim", dim)
        self._handle = Handle.own(quietly(_c.domain_alloc, self._dim),
                                  _c.domain_free)
        self._readers: list[None] = []
        self._forget()

    def _forget(self) -> None:
        self._callbacks: list[Callback] = []
        self._solid: Optional[Question] = None
        # C does not tell how many numbers it reads or gives.
        self._level_sets: list[None] = []
        self._corners: list[int] = []  # of each element; 0 for a region
        # A mesh's count of points, and the point at each vertex.
        self._mesh: Optional[tuple[int, Any]] = None

    @classmethod
    def from_mesh(cls, mesh: Union[str, "os.PathLike[str]", Any]) -> "Domain":
        """The cells of a file that meshio reads, or of a `meshio.Mesh`, in
        their order.  Those of lower dimension and repeats are left out."""
        source, points, blocks = read_cells(mesh)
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
            domain._corners.extend([block.points.shape[1]] * len(block.points))
        domain._mesh = points, np.concatenate(
            [block.numbers.ravel() for block in blocks])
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
            yield (*self._callbacks, *([self._solid] if self._solid else []))
        finally:
            self._readers.pop()

    @property
    def _to_change(self) -> Handle:
        if self._readers:
            raise RuntimeError("the domain cannot change while it is in use")
        return self._handle

    def clear(self) -> None:
        """Removes the elements, known points, level sets and solid."""
        _c.domain_clear(self._to_change)
        self._forget()

    def _add_element(self, add: Any, corners: int, *arguments: Any) -> None:
        handle = self._to_change
        # Noted first, so that a Ctrl-C cannot leave an element uncounted.
        self._corners[len(self):] = [corners]
        call(add, handle, *arguments)

    def add_box(self, xl: ArrayLike, xu: ArrayLike) -> None:
        """Limits may be infinite.  Each reversed axis negates."""
        lower = doubles("xl", xl, (self.dim,))
        upper = doubles("xu", xu, (self.dim,))
        self._add_element(_c.add_box, 2 ** self.dim, lower.ctypes,
                          upper.ctypes)

    def _add_vertices(self, add: Any, vertices: ArrayLike, rows: int,
                      corners: int) -> None:
        array = doubles("vertices", vertices, (rows, self.dim))
        self._add_element(add, corners, array.ctypes)

    def add_parallelepiped(self, vertices: ArrayLike) -> None:
        """One vertex, then the `dim` that share an edge with it."""
        self._add_vertices(_c.add_parallelepiped, vertices, self.dim + 1,
                           2 ** self.dim)

    def add_simplex(self, vertices: ArrayLike) -> None:
        """`dim + 1` vertices, in any order."""
        self._add_vertices(_c.add_simplex, vertices, self.dim + 1,
                           self.dim + 1)

    def add_multilinear(self, vertices: ArrayLike) -> None:
        """`2**dim` vertices; bit k of a vertex's number is its k-th reference
        coordinate."""
        self._add_vertices(_c.add_multilinear, vertices, 2 ** self.dim,
                           2 ** self.dim)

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
        self._add_element(_c.add_region, 0, _c.Limits(callback.pointer))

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
        self._level_sets.append(None)

    def _at_vertices(self, values: ArrayLike, by_point: bool) -> Doubles:
        corners = self._corners[:len(self)]
        if not corners:
            raise ValueError("add the elements before their nodal values")
        if 0 in corners:
            raise ValueError("a region has no vertices for nodal values")
        if by_point:
            if self._mesh is None or len(self._mesh[1]) != sum(corners):
                raise ValueError("by_point needs a domain whose elements all "
                                 "came from Domain.from_mesh")
            points, numbers = self._mesh
            return doubles("values", values, (points,)).take(numbers)
        array = doubles("values", values)
        shapes: list[tuple[int, ...]] = [(sum(corners),)]
        if len(set(corners)) == 1:
            shapes.insert(0, (len(corners), corners[0]))
        if array.shape not in shapes:
            raise ValueError(
                f"values must have shape {' or '.join(map(str, shapes))}, for "
                f"each vertex of each element, not {array.shape}")
        return array

    def add_level_set_nodal(self, values: ArrayLike, level: float = 0,
                            part: str = "below", *,
                            by_point: bool = False) -> None:
        """As `add_level_set`, for a phi that is linear or multilinear in each
        element.  Add every element first.

        :param values: A row for each element, or those rows end to end.  A row
            has phi at the `dim + 1` vertices of a simplex, or else at `2**dim`
            in the order of `add_multilinear`.  They are copied.
        :param by_point: The domain is from `from_mesh`, and `values` has phi
            at each of the mesh's points instead.
        """
        kept, height = choice("part", part, _PARTS), real("level", level)
        array = self._at_vertices(values, by_point)
        call(_c.add_level_set_nodal, self._to_change, array.ctypes, height,
             kept)
        self._level_sets.append(None)

    def set_solid(self, solid: Optional[Callable[[Flags], Any]],
                  part: str = "below") -> None:
        """Combines the "across" level sets into a solid, in place of any
        before; None is for none.

        :param solid: Gets a bool for each level set, true below it, and tells
            whether such a point is in the solid.  It may be asked about
            combinations that no point has.
        :param part: "below" keeps the solid, "above" the rest, "across" both,
            and "on" its boundary, with outward normals.
        """
        kept = choice("part", part, _PARTS)
        if solid is None:
            call(_c.set_solid, self._to_change, None, kept)
            self._solid = None
            return
        require_callable("solid", solid)
        ask, level_sets = solid, self._level_sets

        def holds(address: int, _: None) -> bool:
            answer = ask(flags(ctypes.string_at(address, len(level_sets))))
            if not isinstance(answer, (int, np.integer, np.bool_)):
                raise TypeError("solid must return a bool, not "
                                + type(answer).__name__)
            return bool(answer)

        question = Question(_c.SolidCall, holds)
        # Wherever a Ctrl-C comes, the one that C has is alive and watched.
        self._callbacks.append(question)
        try:
            call(_c.set_solid, self._to_change, _c.Solid(question.pointer),
                 kept)
        except (Error, RuntimeError):
            self._callbacks.remove(question)
            raise
        self._solid = question
        self._callbacks.remove(question)
