"""Usage: clients.py FILE... Writes FILE.json: what xarray, with no options, and VTK's reader make of each file."""

import json
import sys

import xarray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader


def by_xarray(path):
    with xarray.open_dataset(path) as data:
        described = data.to_dict()
        for name, variable in data.variables.items():
            described["coords" if name in data.coords else "data_vars"][name]["data"] = variable.values.ravel().tolist()
        return described


def by_vtk(path):
    """The variables on the first of the dimensions that ParaView offers, at the last of any times."""
    reader = vtkNetCDFCFReader()
    reader.SetFileName(path)
    reader.UpdateMetaData()
    reader.SetDimensions(reader.GetAllDimensions().GetValue(0))
    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) or []
    reader.UpdateTimeStep(times[-1] if times else 0)
    grid = reader.GetOutputDataObject(0)
    arrays = [grid.GetPointData().GetArray(i) for i in range(grid.GetPointData().GetNumberOfArrays())]
    return {
        "times": times,
        "points": [grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())],
        "arrays": {array.GetName(): vtk_to_numpy(array).tolist() for array in arrays},
    }


for path in sys.argv[1:]:
    with open(path + ".json", "w") as report:
        json.dump({"xarray": by_xarray(path), "vtk": by_vtk(path)}, report)
