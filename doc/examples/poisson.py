"""Poisson's equation on a curved domain, by unfitted linear elements.

The Gmsh mesh covers a square, and knows nothing of the boundary.  Nitsche's
method imposes the boundary values.  Prints the L2 error on four meshes, with
the level set as a function and as nodal values, and draws one solution to the
file that is named, if any.
"""

import pathlib
import subprocess
import sys
import tempfile
from typing import Any

import meshio
import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

import gsl_adq

Array = Any

NITSCHE, GHOST = 20, 0.1

SQUARE = """SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 2, 2};
Mesh.MeshSizeMin = %g; Mesh.MeshSizeMax = Mesh.MeshSizeMin;
"""


def phi(x: Array) -> Array:
    """Negative within a flower of five petals."""
    z = x[:, 0] + 1j * x[:, 1]
    return abs(z)**6 + 0.3 * abs(z)**2 - 0.5 * (z**5).real - 0.25


def solution(x: Array) -> Array:
    return 2 + np.sin(3 * x[:, 0]) * np.cos(4 * x[:, 1])


def source(x: Array) -> Array:
    return 25 * (solution(x) - 2)


def make_mesh(h: float) -> meshio.Mesh:
    with tempfile.TemporaryDirectory() as folder:
        script = pathlib.Path(folder, "square.geo")
        script.write_text(SQUARE % h)
        subprocess.run(["gmsh", "-2", "-v", "0", script], check=True)
        return meshio.read(script.with_suffix(".msh"), "gmsh")


def make_rule(mesh: meshio.Mesh, part: str, nodal: bool) -> gsl_adq.Rule:
    """For the solution times products of two shape functions."""
    domain = gsl_adq.Domain.from_mesh(mesh)
    if nodal:
        domain.add_level_set_nodal(phi(mesh.points), part=part, by_point=True)
    else:
        domain.add_level_set(phi, part=part)
    r = gsl_adq.integrate(solution, domain, rtol=1e-8, degree=2)
    if r.status != "converged":
        raise RuntimeError(r.message)
    return r.rule


class Space:
    """Continuous linear functions on the triangles."""

    def __init__(self, mesh: meshio.Mesh) -> None:
        self.points = mesh.points[:, :2]
        self.cells = mesh.cells_dict["triangle"]
        # On cell e, shape function i is terms[e, i] . (x, y, 1).
        corners = np.insert(self.points[self.cells], 2, 1, axis=2)
        self.terms = np.linalg.inv(corners).transpose(0, 2, 1)

    def table(self, cells: Array, entries: Array) -> Any:
        """A row for each cell given, and a column for each vertex."""
        return sparse.csr_matrix(
            (entries.ravel(), self.cells[cells].ravel(),
             3 * np.arange(len(cells) + 1)), (len(cells), len(self.points)))

    def slopes(self, cells: Array, ways: Array) -> Any:
        return self.table(
            cells, np.einsum("pik,pk->pi", self.terms[cells, :, :2], ways))

    def values(self, rule: gsl_adq.Rule) -> Any:
        cells = cells_of(rule)
        lifted = np.insert(rule.nodes, 2, 1, axis=1)
        return self.table(
            cells, np.einsum("pik,pk->pi", self.terms[cells], lifted))

    def neighbours(self) -> Array:
        """The pairs of cells that share an edge, in two rows."""
        edges = np.sort(self.cells[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
        order = np.lexsort(edges.T)
        shared = np.flatnonzero(~np.diff(edges[order], axis=0).any(axis=1))
        return order[[shared, shared + 1]] // 3


def cells_of(rule: gsl_adq.Rule) -> Array:
    return np.repeat(np.arange(len(rule.offsets) - 1), np.diff(rule.offsets))


def solve(space: Space, inside: gsl_adq.Rule, rim: gsl_adq.Rule,
          h: float) -> Array:
    dx, ds = sparse.diags(inside.weights), sparse.diags(rim.weights)
    trace, flux = space.values(rim), space.slopes(cells_of(rim), rim.normals)
    test = NITSCHE / h * trace - flux
    matrix = test.T @ ds @ trace - trace.T @ ds @ flux
    load = (space.values(inside).T @ dx @ source(inside.nodes)
            + test.T @ ds @ solution(rim.nodes))

    # A penalty on jumps of the gradient keeps slivers well conditioned.
    is_used, is_cut = np.diff(inside.offsets) > 0, np.diff(rim.offsets) > 0
    pairs = space.neighbours()
    pairs = pairs[:, is_used[pairs].all(axis=0) & is_cut[pairs].any(axis=0)]
    for axis in np.eye(2)[:, None]:
        slope = space.slopes(cells_of(inside), axis)
        jump = space.slopes(pairs[0], axis) - space.slopes(pairs[1], axis)
        matrix += slope.T @ dx @ slope + GHOST * h**2 * jump.T @ jump

    unknown = np.unique(space.cells[is_used])
    u = np.zeros(len(space.points))
    u[unknown] = spsolve(matrix.tocsr()[unknown][:, unknown], load[unknown])
    return u


def draw(path: str, space: Space, inside: gsl_adq.Rule, u: Array) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 5), layout="tight")
    left, right = figure.subplots(1, 2)
    for ax in left, right:
        ax.triplot(*space.points.T, space.cells, color="0.7", linewidth=0.4)
    inside.compress(degree=1).plot(left, color="black", s=2)
    inside.plot(right, c=space.values(inside) @ u)
    figure.savefig(path, dpi=90, metadata={"Software": None})


def main() -> None:
    print("#" + 25 * " " + "phi as a function     phi as nodal values")
    print("#      h  triangles" + 2 * "    rule  L2 error  rate")
    before: dict[bool, float] = {}
    for h in 0.2, 0.1, 0.05, 0.025:
        mesh = make_mesh(h)
        space = Space(mesh)
        row = f"{h:8} {len(space.cells):10}"
        for nodal in False, True:
            inside = make_rule(mesh, "below", nodal)
            u = solve(space, inside, make_rule(mesh, "on", nodal), h)
            miss = space.values(inside) @ u - solution(inside.nodes)
            error = np.sqrt(inside.weights @ miss**2)
            rate = (f"{np.log2(before[nodal] / error):.2f}"
                    if nodal in before else "")
            row += f"{len(inside):8} {error:9.2e} {rate:>5}"
            before[nodal] = error
            if h == 0.1 and not nodal and len(sys.argv) > 1:
                draw(sys.argv[1], space, inside, u)
        print(row.rstrip())


if __name__ == "__main__":
    main()
