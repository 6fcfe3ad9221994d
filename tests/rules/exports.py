"""Reads a rule's three files with NumPy, meshio and VTK: exports.py STEM.

The binary file is decoded as the manual defines it, and the CSV and VTK files
must hold the same doubles to the bit.
"""

import sys
import zlib

import meshio
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader


def read_binary(name):
    data = open(name, "rb").read()
    words = np.frombuffer(data, "<u8")
    assert data[:8] == b"\x89ADQ\r\n\x1a\n"
    version, dim, first, elements, points, header_crc = map(int, words[1:7])
    assert version in (1, 2)
    assert header_crc == zlib.crc32(data[:48])
    assert words[-1] == zlib.crc32(data[:-8])
    at, owners = 7, []
    for element in range(first, first + elements):
        shape, count = map(int, words[at:at + 2])
        at += 2 + dim * (2, dim + 1, dim + 1, 2**dim)[shape]
        owners += [element] * count
    table = np.frombuffer(data, "<f8")[at:-1]
    table = table.reshape(points, version * dim + 1)
    return np.array(owners), table[:, :dim], table[:, dim], table[:, dim + 1:]


stem = sys.argv[1]
owners, nodes, weights, normals = read_binary(stem + ".adq")
dim = nodes.shape[1]
measure = np.arange(1, dim + 1).prod()
if normals.size:
    measure = measure * np.hypot(1, 0.1)
    assert np.allclose(normals[:, 0], 1 / np.hypot(1, 0.1))
else:
    assert len(weights) == 4 * 3**dim
assert np.isclose(weights[owners == 0].sum(), measure)

csv = np.genfromtxt(stem + ".csv", delimiter=",", names=True)
vtk = meshio.read(stem + ".vtk")
axes, sides = range(dim), range(normals.shape[1])
assert csv.dtype.names == (
    "element", *(f"x{k}" for k in axes), "weight", *(f"n{k}" for k in sides)
)
assert np.array_equal(vtk.cells_dict["vertex"].ravel(),
                      np.arange(len(weights)))
assert not vtk.points[:, dim:].any()
for name, wanted in (("element", owners), ("weight", weights)):
    assert np.array_equal(csv[name], wanted)
    assert np.array_equal(vtk.point_data[name].ravel(), wanted)
for k in range(dim):
    column = vtk.points[:, k] if k < 3 else vtk.point_data[f"x{k}"].ravel()
    assert np.array_equal(csv[f"x{k}"], nodes[:, k])
    assert np.array_equal(column, nodes[:, k])
for k in sides:
    data = vtk.point_data
    column = data["normal"][:, k] if k < 3 else data[f"n{k}"].ravel()
    assert np.array_equal(csv[f"n{k}"], normals[:, k])
    assert np.array_equal(column, normals[:, k])

reader = vtkUnstructuredGridReader()
reader.SetFileName(stem + ".vtk")
reader.Update()
arrays = reader.GetOutput().GetPointData()
for name, wanted in vtk.point_data.items():
    assert np.array_equal(vtk_to_numpy(arrays.GetArray(name)).ravel(),
                          wanted.ravel())
