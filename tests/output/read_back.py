"""Usage: read_back.py FOLDER...  Opens a run's files with xarray and VTK, and compares them with its CSV files."""
import json
import pathlib
import sys
import xml.etree.ElementTree

import numpy
import xarray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader


def read_grid(path):
    reader = vtkXMLRectilinearGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    assert reader.GetErrorCode() == 0
    return reader.GetOutput()


def check_frame(path, time):
    """The two formats agree, and hold the time of the series."""
    grid, data = read_grid(path), xarray.open_dataset(path.with_suffix(".nc"))
    assert data.time.values.tolist() == [time] == [grid.GetFieldData().GetArray("TimeValue").GetValue(0)]
    assert grid.GetPointData().GetNumberOfArrays() == len(data.data_vars)
    for name, field in data.data_vars.items():
        assert numpy.array_equal(vtk_to_numpy(grid.GetPointData().GetArray(name)), field.values.ravel())
        assert field.attrs["long_name"] and field.attrs["units"]
    assert data.attrs["Conventions"].startswith("CF-") and data.attrs["format_version"] == 1
    assert data.attrs["source"].startswith("dpsbp ") and "equation" in data.attrs["case"]
    return grid, data


def check_folder(folder):
    summary = json.loads((folder / "summary.json").read_text())
    series = xml.etree.ElementTree.parse(folder / "series.pvd").getroot()
    assert summary["format_version"] == 1 and series.get("dpsbp_format_version") == "1"
    frames = [check_frame(folder / item.get("file"), float(item.get("timestep"))) for item in series[0]]
    grid, data = frames[-1]
    assert data.time.values[0] == summary["time"]
    assert json.loads(data.attrs["settings"])["mesh"] == summary["mesh"]

    table = numpy.genfromtxt(folder / "final.csv", delimiter=",", names=True)
    points = numpy.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())])
    checkpoint = xarray.open_dataset(folder / "checkpoint.nc")
    assert checkpoint.attrs["checkpoint_version"] == (1 if folder.name == "version-1" else 3)
    for name in table.dtype.names:
        values = data[name].broadcast_like(data[table.dtype.names[-1]])
        assert numpy.array_equal(values.values.ravel(), table[name])
        assert numpy.array_equal(checkpoint[name].values, data[name].values)
        assert name not in ("x", "y", "z") or numpy.array_equal(points[:, "xyz".index(name)], table[name])
    history = numpy.loadtxt(folder / "history.csv", delimiter=",", skiprows=1)
    assert numpy.array_equal(history.ravel(), checkpoint.run_history.values)
    return [data for _, data in frames]


def check_plane(frames):
    """The snapshots and the derived fields of the run that formats.sh makes of plane.lua."""
    assert [data.time.values[0] for data in frames] == [0, 0.005, 0.01]
    first = frames[0]
    a, b = numpy.pi * first.x, 2 * numpy.pi * first.y / 3
    assert abs(first.h - (2 + 0.3 * numpy.sin(a + 2 * b))).max() < 1e-14
    assert abs(first.vorticity + 0.2 * numpy.pi * (numpy.sin(a) + numpy.cos(b))).max() < 1e-4
    assert first.h.attrs["units"] == "m" and first.h.dims == ("time", "j", "i")


for argument in sys.argv[1:]:
    found = check_folder(pathlib.Path(argument))
    if argument == "plane":
        check_plane(found)
