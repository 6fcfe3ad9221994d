"""Meshes that Gmsh and meshio write, of the box [0, 2] x [0, 1] x [0, 3]."""

import shutil
import subprocess

import numpy as np
import pytest

from gsl_adq import Domain, integrate

meshio = pytest.importorskip("meshio")

PLATE = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Mesh.MeshSizeMin = 0.45; Mesh.MeshSizeMax = 0.45;
"""
SCRIPTS = {
    "triangle": PLATE,
    "quad": PLATE + "Recombine Surface{1};",
    "tetra": PLATE + "Extrude {0, 0, 3} {Surface{1};}",
    "hexahedron": PLATE + "Extrude {0, 0, 3} {Surface{1};}\n"
                          "Mesh.SubdivisionAlgorithm = 2;",
}
FORMATS = [["-format", version, *binary]
           for version in ("msh22", "msh41") for binary in ([], ["-bin"])]
SQUARE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]], dtype=float)


def gmsh(folder, script, options=()):
    if not shutil.which("gmsh"):
        pytest.skip("gmsh is not installed")
    (folder / "part.geo").write_text(script + "\n")
    subprocess.run(["gmsh", "-3", "-v", "0", *options, "part.geo"],
                   cwd=folder, check=True)
    return folder / "part.msh"


def assert_moments(domain):
    powers = np.array([[0, 0, 0], [1, 0, 0], [2, 1, 1]])[:, :domain.dim]
    edges = np.array([2, 1, 3])[:domain.dim]
    r = integrate(lambda x: (x[:, None]**powers).prod(axis=2), domain, 1e-12)
    exact = (edges**(powers + 1) / (powers + 1)).prod(axis=1)
    assert np.all(abs(r.estimate / exact - 1) < 1e-12)


@pytest.mark.parametrize("options", FORMATS, ids="".join)
@pytest.mark.parametrize("kind", SCRIPTS)
def test_gmsh(tmp_path, kind, options, capsys):
    path = gmsh(tmp_path, SCRIPTS[kind], options)
    domain = Domain.from_mesh(path)
    assert capsys.readouterr() == ("", "")
    assert len(domain) == len(meshio.read(path).cells_dict[kind])
    assert_moments(domain)


@pytest.mark.parametrize("kind", SCRIPTS)
def test_vtu(tmp_path, kind):
    mesh = meshio.read(gmsh(tmp_path, SCRIPTS[kind]))
    meshio.write_points_cells(tmp_path / "part.vtu", mesh.points, mesh.cells)
    assert_moments(Domain.from_mesh(str(tmp_path / "part.vtu")))


def test_a_cell_in_two_groups_counts_once(tmp_path):
    groups = "Physical Surface(1) = {1}; Physical Surface(2) = {1};"
    assert_moments(Domain.from_mesh(gmsh(tmp_path, PLATE + groups,
                                         FORMATS[0])))


@pytest.mark.parametrize("options", [*FORMATS, None], ids=str)
def test_a_truncated_file_is_named(tmp_path, options):
    path = gmsh(tmp_path, PLATE, options or ())
    if options is None:
        mesh, path = meshio.read(path), path.with_suffix(".vtu")
        meshio.write_points_cells(path, mesh.points, mesh.cells)
    whole = path.read_bytes().rstrip()
    ends = [whole.find(b"$EndNodes") + 10, whole.find(b"$EndElements") - 2]
    for size in [*range(0, len(whole) - 12, 37), *ends]:
        path.write_bytes(whole[:size])
        with pytest.raises(ValueError, match=path.name + ".*truncated"):
            Domain.from_mesh(path)


def test_curved_cells_are_refused_by_name(tmp_path):
    with pytest.raises(ValueError, match="triangle6"):
        Domain.from_mesh(gmsh(tmp_path, PLATE, ["-order", "2"]))


@pytest.mark.parametrize("axes", [[0, 1, 2], [0, 2, 1], [2, 0, 1], [0, 1]])
def test_flat_mixed_meshes(axes):
    points = np.vstack([SQUARE, SQUARE + [1, 0, 0]]) + [0, 0, 7]
    cells = [("line", [[0, 1]]), ("triangle", [[0, 1, 2], [0, 3, 2]]),
             ("quad", [[4, 5, 6, 7]])]
    assert_moments(Domain.from_mesh(meshio.Mesh(points[:, axes], cells)))


@pytest.mark.parametrize("points, cells, words", [
    (SQUARE, [("triangle", [[0, 1, 2]]), ("quad", [[0, 1, 3, 2]])],
     r"element 1, the quad on points \[0, 1, 3, 2\].*tangled"),
    (np.eye(3), [("triangle", [[0, 1, 2]])], "not flat"),
    (SQUARE, [("wedge", [[0, 1, 2, 0, 1, 3]])], "wedge"),
    (SQUARE, [("line", [[0, 1]])], "line"),
    (SQUARE, [("triangle", [[0, 1, -1]])], "lacks"),
    (SQUARE, [], "no cells"),
])
def test_bad_meshes(points, cells, words):
    with pytest.raises(ValueError, match=words):
        Domain.from_mesh(meshio.Mesh(points, cells))


def test_what_is_no_mesh(tmp_path):
    with pytest.raises(FileNotFoundError):
        Domain.from_mesh(tmp_path / "absent.msh")
    with pytest.raises(TypeError, match="meshio.Mesh"):
        Domain.from_mesh(3)
