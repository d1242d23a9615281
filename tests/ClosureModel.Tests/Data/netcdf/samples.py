"""Writes samples/ again, for the reader's tests, with NetCDF's and HDF5's own libraries.

samples/newest-layout.h5 needs HDF5 2, and is left as it is by an older one.
"""

import os
import zlib

import h5py
import netCDF4
import numpy as np

os.chdir(os.path.join(os.path.dirname(os.path.abspath(__file__)), "samples"))


def add(file, name, kind, along, values=None, fill=None, **attributes):
    variable = file.createVariable(name, kind, along, fill_value=fill, zlib=file.data_model == "NETCDF4")
    variable.setncatts(attributes)
    if values is not None:
        variable[:] = values
    return variable


def start(name, form, **dimensions):
    file = netCDF4.Dataset(name, "w", format=form)
    for dimension, length in dimensions.items():
        file.createDimension(dimension, length)
    return file


for form in ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]:
    # As Oceananigans lays out horizontal means, with centres, faces, a series in time and a whole field.
    with start(f"means-{form}.nc", form, time=None, zC=3, zF=4, yC=1, xC=1, xF=2) as file:
        add(file, "time", "f4", ["time"], [0, 0.1, 0.2], units="seconds")
        add(file, "zC", "f8", ["zC"], [1e10, 3e10, 5e10], units="cm")
        add(file, "zF", "f8", ["zF"], [0, 2e10, 4e10, 6e10])
        add(file, "u", "f8", ["time", "zC", "yC", "xC"], np.arange(9).reshape(3, 3, 1, 1) * 1e-40, units="cm/s")
        add(file, "count", "i2", ["time", "zC"], -np.arange(9).reshape(3, 3))
        add(file, "Δz", "f4", ["zC"], [2, 2, 2])
        add(file, "w", "f4", ["time", "zF"], np.arange(12).reshape(3, 4))
        add(file, "energy", "f8", ["time"], [7, 8, 9])
        add(file, "b", "f4", ["time", "zC", "xF"], np.ones((3, 3, 2)))

    with start(f"gaps-{form}.nc", form, z=3) as file:
        add(file, "packed", "i2", ["z"], np.ma.array([10.5, 0, 9], mask=[0, 1, 0]), -1, scale_factor=0.5, add_offset=10)
        add(file, "marked", "f4", ["z"], [1, -999.9, 3]).setncattr("missing_value", np.float32(-999.9))
        add(file, "unwritten", "f8", ["z"])[0] = 1
        add(file, "never", "i4", ["z"])
        add(file, "unsigned", "i1", ["z"], [1, -56, 3]).setncattr("_Unsigned", "true")
        add(file, "ranged", "f4", ["z"], [0.5, -999, 11], valid_range=np.float32([-10, 10]))
        add(file, "floored", "f4", ["z"], [0.5, -1, 0], valid_min=0.0)
        add(file, "capped", "i1", ["z"], [1, -56, -5], _Unsigned="True", valid_max=np.int8(-50))
        for name, limits in [("raw", np.int16([0, 4])), ("real", np.float32([100, 102]))]:
            add(file, name, "i2", ["z"], [100, 102, 102.5], scale_factor=0.5, add_offset=100.0)
            file[name].setncattr("valid_range", limits)
        add(file, "letters", "S1", ["z"], [b"a", b"b", b"c"])

    with start(f"integers-{form}.nc", form, z=2) as file:
        for kind in ["i1", "i2", "i4"] + (["i8", "u1", "u2", "u4", "u8"] if form[-4:] in ["DATA", "CDF4"] else []):
            add(file, kind, kind, ["z"])[0] = 1

for form in ["NETCDF3_CLASSIC", "NETCDF4"]:
    with start(f"heights-{form}.nc", form, time=None, z=2, y=1, x=2) as file:
        add(file, "z", "f4", ["time", "z", "y"], [[[1], [2]], [[3], [4]]])
        add(file, "x", "f4", ["x", "y"], [[5], [6]])
        add(file, "u", "f4", ["x"], [7, 8])

    with start(f"unfinished-{form}.nc", form, time=None, z=2) as file:
        add(file, "u", "f8", ["time", "z"], [[1, 2], [3, 4], [5, 6], [7, 8]])
        add(file, "v", "f8", ["time", "z"])[:2] = [[1, 2], [3, 4]]
        add(file, "time", "f8", ["time"])[:3] = [0, 10, 20]

for name, axis, clocks in [
    ("other-name", "time", {"ocean_time": {"units": "s since 2000-01-01"}, "wall_time": {}}),
    ("cf-units", "n", {"n": {"units": "s since 2000-01-01"}}),
    ("records", "record", {"time": {}}),
    ("two-clocks", "time", {"sim_time": {}, "wall_time": {}}),
]:
    with start(f"{name}.nc", "NETCDF3_CLASSIC", **{axis: None, "z": 2}) as file:
        add(file, "u", "f8", [axis, "z"], [[1, 2], [3, 4], [5, 6]])
        for clock, attributes in clocks.items():
            add(file, clock, "f8", [axis], [0, 1, 2] if clock == "wall_time" else [0, 0.5, 1], **attributes)

# The records of a lone variable are not padded.
with start("lone.nc", "NETCDF3_CLASSIC", time=None, z=3) as file:
    add(file, "U", "i2", ["time", "z"], [[1, 2, 3], [4, 5, 6]])

with start("time-last.nc", "NETCDF4", z=3, t=3) as file:
    add(file, "t", "f8", ["t"], [1.7e9, 1.7e9 + 60, 1.7e9 + 60])
    add(file, "U", "f8", ["z", "t"], np.arange(9).reshape(3, 3))

with start("square.nc", "NETCDF4", x=2, z=2) as file:
    add(file, "top", "f8", ["x"], [1, 2])
    add(file, "side", "f8", ["z"], [3, 4])

with h5py.File("plain.h5", "w", libver="latest") as file:
    file["grid/z"] = [0.5, 1.5]
    file["one/U"] = np.array([[1], [200]], "u1")
    file.create_dataset("two/U", data=np.array([3, 4], "i8"), compression="gzip", shuffle=True, fletcher32=True)
    file["other"] = [7.0, 8.0, 9.0]
    file["label"] = "text"
    file["broken"] = h5py.SoftLink("/nowhere")

with h5py.File("wide-fill.h5", "w") as file:
    file["U"] = np.float32([1, -999.9])
    file["U"].attrs["_FillValue"] = -999.9
    file["bytes"] = np.uint8([1, 255])

for name, values, others in [
    ("time-by-height", [[1, 2, 3], [4, 5, 6]], {}),
    ("height-by-time", [[1, 4], [2, 5], [3, 6]], {}),
    ("with-times", [[4, 5, 6], [1, 2, 3]], {"t": [1, 2]}),
]:
    with h5py.File(f"{name}.h5", "w") as file:
        file.update({"u": values, "z": [7, 8, 9], **others})

for name, version, most in [
    ("grows", "latest", (None, 8)),
    ("grows-fixed", "latest", (9, 8)),
    ("grows-old", "earliest", (None, 8)),
    ("grows-inside", "latest", (9, None)),
]:
    with h5py.File(f"{name}.h5", "w", libver=version) as file:
        data = file.create_dataset("u", data=np.arange(8).reshape(2, 4), maxshape=most, chunks=(1, 2))
        data.dims[0].label = "time"

for size in [512, 2048]:
    with h5py.File(f"user-block-{size}.h5", "w", userblock_size=size) as file:
        file["U"] = [1.0, 2.0]

with h5py.File("tiny-chunks.h5", "w") as file:
    file.create_dataset("U", (2**24,), "f8", chunks=(1,))

if h5py.version.hdf5_version_tuple >= (2,):
    with h5py.File("newest-layout.h5", "w", libver="latest") as file:
        file.create_dataset("U", data=np.arange(8.0), chunks=(2,), compression="gzip")

with h5py.File("ring.h5", "w") as file:
    file["U"] = [1.0, 2.0]
    file["ring"] = h5py.SoftLink("/ring")

with h5py.File("field.h5", "w") as file:
    file["u"] = np.zeros((2, 3))
    file["complex"] = [1j, 2j]

with h5py.File("huge.h5", "w") as file:
    file.create_dataset("U", (2**25 + 1,), "f4", chunks=(1024,), compression="gzip")

with h5py.File("huge-chunk.h5", "w") as file:
    file.create_dataset("U", (2,), "f8", maxshape=(None,), chunks=(2**26,), compression="gzip")

with h5py.File("swollen.h5", "w") as file:
    file.create_dataset("U", (2,), "f8", compression="gzip").id.write_direct_chunk((0,), zlib.compress(bytes(2**20)))

with h5py.File("big-endian.h5", "w") as file:
    file["U"] = np.array([1, 2], ">f8")

with h5py.File("lzf.h5", "w") as file:
    file.create_dataset("U", data=np.zeros(1000), compression="lzf")

with h5py.File("virtual.h5", "w") as file:
    layout = h5py.VirtualLayout((2,), "f8")
    layout[:] = h5py.VirtualSource("absent.h5", "U", (2,))
    file.create_virtual_dataset("U", layout)

with h5py.File("cycle.h5", "w") as file:
    file["group/U"] = [1.0, 2.0]
    file["group/again"] = file["group"]
