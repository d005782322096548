"""Usage: watched.py FOLDER... Checks the probes and maxima of 2D runs that have a frame at every step."""
import csv
import glob
import json
import sys

import netCDF4
import numpy


def weights(axis, nodes, width, x):
    """The indices around x, and their weights from the conditions of exactness."""
    element = max(e for e in range(len(axis) // nodes) if axis[e * nodes] <= x)
    own = numpy.arange(element * nodes, (element + 1) * nodes)
    near = own[numpy.argsort(abs(axis[own] - x), kind="stable")[:width]]
    scaled = (axis[near] - x) / numpy.ptp(axis[near])
    return near, numpy.linalg.solve(numpy.vander(scaled, increasing=True).T, numpy.eye(len(near))[0])


def load(path):
    with netCDF4.Dataset(path) as data:
        return {name: numpy.array(variable[:]) for name, variable in data.variables.items()}


def check(folder):
    with open(f"{folder}/summary.json", encoding="utf-8") as file:
        summary = json.load(file)
    with open(f"{folder}/probes.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    frames = [load(path) for path in sorted(glob.glob(f"{folder}/snapshot-*.nc")) + [f"{folder}/final.nc"]]
    points, fields = summary["probes"]["points"], summary["probes"]["fields"]
    assert len(rows) == len(frames) == summary["steps"] + 1 and summary["probes"]["format_version"] == 1
    assert list(rows[0]) == ["time"] + [f"{probe}_{field}" for probe in sorted(points) for field in fields]
    nodes, width = summary["mesh"]["nodes"], {"dg4": 5, "fd4": 6, "fd6": 8}[summary["operator"]]
    for row, frame in zip(rows, frames):
        assert float(row["time"]) == frame["time"][0]
        for probe, (x, y) in points.items():
            (i, along), (j, across) = weights(frame["x"], nodes, width, x), weights(frame["y"], nodes, width, y)
            for field in fields:
                expected = across @ frame[field][0][numpy.ix_(j, i)] @ along
                assert abs(float(row[f"{probe}_{field}"]) - expected) < 1e-11, (folder, probe, field)
    assert summary["maxima"]
    for field, peak in summary["maxima"].items():
        highest = numpy.maximum.accumulate([frame[field][0] for frame in frames])
        assert (highest == [frame[f"max_{field}"][0] for frame in frames]).all(), (folder, field)
        assert (highest[-1] > frames[0][field][0]).any() and (highest[-1] > frames[-1][field][0]).any()
        j, i = numpy.unravel_index(highest[-1].argmax(), highest[-1].shape)
        assert peak == {"value": highest.max(), "position": [frames[0]["x"][i], frames[0]["y"][j]], "since": 0}


for name in sys.argv[1:]:
    check(name)
