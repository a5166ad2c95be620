"""Checks the command's files against Gmsh, NumPy and meshio. It needs tdmie on the PATH."""

import io
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

HERE = Path(__file__).parent
PROBLEM = HERE / "examples/soft.json"


def tdmie(*args):
    return subprocess.run(["tdmie", *map(str, args), PROBLEM], check=True, capture_output=True, text=True).stdout


def frames(path):
    for entry in ElementTree.parse(path).iter("DataSet"):
        yield float(entry.get("timestep")), meshio.read(path.parent / entry.get("file"))


@pytest.mark.parametrize("at", ["vertices", "centroids"])
@pytest.mark.parametrize("name, options", [
    ("a.msh", "-3 -format msh22"), ("a.msh", "-3 -format msh41 -bin"), ("a.msh", "-2 -format msh41"),
    ("a.stl", "-2"), ("a.stl", "-2 -bin"), ("a.obj", "-2 -format stl"),
])
def test_meshes(tmp_path, name, options, at):
    path, times = tmp_path / name, np.array([6.5, 8.25, 10])
    subprocess.run(["gmsh", HERE / "testdata/meshes/ball.geo", "-clscale", "0.3", "-o", path, *options.split()], check=True)
    if path.suffix == ".obj":
        meshio.read(path, "stl").write(path)
    mesh = meshio.read(path, "gmsh" if path.suffix == ".msh" else None)
    kind = "tetra" if "-3" in options else "triangle"
    vertices, cells = mesh.points.astype(float), mesh.cells_dict[kind]
    points = vertices if at == "vertices" else vertices[cells].mean(axis=1)
    sigma = 3 / np.pi
    want = np.exp(-(((times[:, None] - points[:, 2] - 1) / sigma - 8) ** 2) / 2)

    np.save(tmp_path / "times.npy", times)
    solve = ["solve", "-field", "incident", "-quantity", "potential", "-points", path, "-at", at, "-times", tmp_path / "times.npy"]
    table = np.loadtxt(io.StringIO(tdmie(*solve)), delimiter=",", skiprows=1)
    np.testing.assert_allclose(table[:, 1:], want, atol=1e-12)
    tdmie(*solve, "-o", tmp_path / "out.npy")
    np.testing.assert_array_equal(np.load(tmp_path / "out.npy"), table[:, 1:])
    tdmie(*solve, "-o", tmp_path / "out.pvd")
    for row, (time, frame) in zip(table, frames(tmp_path / "out.pvd"), strict=True):
        values = frame.point_data["potential"] if at == "vertices" else frame.cell_data["potential"][0]
        np.testing.assert_array_equal(np.append(time, values), row)
        np.testing.assert_array_equal(frame.points, vertices)
        np.testing.assert_array_equal(frame.cells_dict[kind], cells)


def test_phasors(tmp_path):
    z = np.arange(2, 6, dtype=np.int16)
    np.save(tmp_path / "points.npy", np.array([z, z, z]).T)  # in Fortran's order
    spectrum = ["spectrum", "-to", 0.3, "-count", 4, "-field", "incident", "-quantity", "potential", "-points", tmp_path / "points.npy"]
    want = np.exp(-2j * np.pi * np.outer([0, 0.1, 0.2, 0.3], z))
    tdmie(*spectrum, "-o", tmp_path / "out.npy")
    np.testing.assert_allclose(np.load(tmp_path / "out.npy"), want, atol=1e-13)
    tdmie(*spectrum, "-o", tmp_path / "out.pvd")
    np.testing.assert_allclose([frame.point_data["potential"] @ [1, 1j] for _, frame in frames(tmp_path / "out.pvd")], want, atol=1e-13)
