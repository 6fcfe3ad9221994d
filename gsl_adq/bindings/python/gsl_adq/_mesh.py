"""From meshio's cells to the library's vertices."""

import contextlib
import io
import os
from typing import Any, NamedTuple

import numpy as np

from ._arguments import Doubles, doubles

# Files go round a face, where the library counts in binary.
_ORDER = {
    "triangle": [0, 1, 2],
    "tetra": [0, 1, 2, 3],
    "quad": [0, 1, 3, 2],
    "hexahedron": [0, 1, 3, 2, 4, 5, 7, 6],
}

# A flat mesh may be this thick beside its width, from rounding.
_FLATNESS = 1e-12

# Enough of a Gmsh file's end to hold its last line.
_TAIL_BYTES = 4096


class Block(NamedTuple):
    kind: str
    points: Any  # the numbers of each cell's points, as in the file
    vertices: Doubles

    @property
    def numbers(self) -> Any:
        """The points again, in the order of the vertices."""
        return self.points[:, _ORDER[self.kind]]

    @property
    def is_simplex(self) -> bool:
        return self.kind in ("triangle", "tetra")


def _is_whole_gmsh(path: str) -> bool:
    """Whether it is Gmsh's.  meshio accepts one that ends in mid-number."""
    with open(path, "rb") as file:
        if not file.read(11).startswith((b"$MeshFormat", b"$Comments")):
            return False
        file.seek(max(0, os.path.getsize(path) - _TAIL_BYTES))
        if not file.read().rstrip().rsplit(b"\n")[-1].startswith(b"$End"):
            raise ValueError(f"{path}: the file is truncated")
    return True


def _read_file(path: str) -> Any:
    import meshio

    file_format = "gmsh" if _is_whole_gmsh(path) else None
    said = io.StringIO()
    try:
        # Where no reader succeeds, meshio prints why and exits.
        with contextlib.redirect_stdout(said):
            with contextlib.redirect_stderr(said):
                return meshio.read(path, file_format)
    except (Exception, SystemExit) as cause:
        detail = " ".join(said.getvalue().split()) or repr(cause)
        raise ValueError(f"{path}: the file is truncated, damaged or not a "
                         f"mesh: {detail}") from cause


def _flatten(source: str, points: Doubles, used: Any, dim: int) -> Doubles:
    if points.ndim != 2 or points.shape[1] < dim:
        raise ValueError(f"{source}: cells of {dim} dimensions have points "
                         f"of shape {points.shape}")
    while points.shape[1] > dim:
        widths = np.ptp(points[used], axis=0)
        flat = np.flatnonzero(widths <= _FLATNESS * widths.max())
        if flat.size == 0:
            raise ValueError(f"{source}: the mesh is a surface that is not "
                             "flat in any coordinate")
        points = np.delete(points, flat[-1], axis=1)
    return points


def _drop_repeats(cells: list[tuple[str, Any]]) -> list[tuple[str, Any]]:
    """Format 2.2 writes a cell again for each physical group it is in."""
    kept = {}
    for kind in {kind for kind, _ in cells}:
        together = np.concatenate([c for k, c in cells if k == kind])
        _, first = np.unique(np.sort(together), axis=0, return_index=True)
        kept[kind] = np.isin(np.arange(len(together)), first)
    distinct = []
    for kind, block in cells:
        own, kept[kind] = np.split(kept[kind], [len(block)])
        if own.any():
            distinct.append((kind, block[own]))
    return distinct


def read_cells(mesh: Any) -> tuple[str, int, list[Block]]:
    """A name for messages, the count of points, and the cells of the highest
    dimension."""
    source = "the mesh"
    if isinstance(mesh, (str, os.PathLike)):
        source = os.fsdecode(mesh)
        mesh = _read_file(source)
    if not hasattr(mesh, "cells") or not hasattr(mesh, "points"):
        raise TypeError("mesh must be a path or a meshio.Mesh, not "
                        + type(mesh).__name__)
    filled = [block for block in mesh.cells if len(block.data) > 0]
    if not filled:
        raise ValueError(f"{source}: there are no cells; it may be truncated")
    dim = max(block.dim for block in filled)
    cells = [(block.type, block.data) for block in filled if block.dim == dim]
    for kind, block in cells:
        if kind not in _ORDER:
            raise ValueError(f"{source}: cells of type '{kind}' are not "
                             f"supported, only {', '.join(_ORDER)}")
        if (block.shape[1:] != (len(_ORDER[kind]),) or block.min() < 0
                or block.max() >= len(mesh.points)):
            raise ValueError(f"{source}: a {kind} lacks some of its points")
    used = np.concatenate([block.ravel() for _, block in cells])
    points = _flatten(source, doubles("points", mesh.points), used, dim)
    return source, len(points), [
        Block(kind, block,
              np.ascontiguousarray(points[block[:, _ORDER[kind]]]))
        for kind, block in _drop_repeats(cells)]
