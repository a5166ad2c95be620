"""Tests a small solver with the tdmie command as its oracle."""

import json
import subprocess

import numpy as np

PROBLEM = {
    "exterior": {"density": 1, "speed": 1},
    "layers": [{"radius": 1, "material": "rigid"}],
    "incident": [{"boundaryData": {"pulse": {"gaussian": {"bandwidth": 0.5}}}}],
}


def my_solver(times):
    """The surface potential of a pulsating sphere, f' + f = -g, by the trapezoidal rule."""
    sigma, dt = 3 / np.pi, times[1]
    g, f = np.exp(-((times / sigma - 8) ** 2) / 2), np.zeros_like(times)
    for j in range(1, len(times)):
        f[j] = ((2 - dt) * f[j - 1] - dt * (g[j] + g[j - 1])) / (2 + dt)
    return f


def test_second_order(tmp_path):
    (tmp_path / "problem.json").write_text(json.dumps(PROBLEM))
    np.save(tmp_path / "points.npy", [[0, 0, 1]])
    errors = []
    for steps in 200, 400:
        times = np.linspace(0, 20, steps + 1)
        np.save(tmp_path / "times.npy", times)
        command = "tdmie solve -field surface -quantity potential -points points.npy -times times.npy -o exact.npy problem.json"
        subprocess.run(command.split(), cwd=tmp_path, check=True)
        exact = np.load(tmp_path / "exact.npy")[:, 0]  # a row for each instant
        errors.append(np.linalg.norm(my_solver(times) - exact) / np.linalg.norm(exact))
    assert 1.95 < np.log2(errors[0] / errors[1]) < 2.05
