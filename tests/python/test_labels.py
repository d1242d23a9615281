"""A unit, a mask or a label is never dropped silently. The stand-ins have what unyt, pint and xarray have."""

import importlib.metadata
from dataclasses import dataclass, field

import closuremodel as cm
import numpy as np
import pandas as pd
import pytest

LAYER = {"N2": 1e-6, "ThermalDiffusivity": 1e9, "Viscosity": 1e3, "OuterScale": 1e10}


class Subclassed(np.ndarray):
    units = "km"


@dataclass
class Wrapped:
    data: np.ndarray

    def __array__(self, dtype=None, copy=None):
        return self.data


class Quantity(Wrapped):
    units = "km"


@dataclass
class Labelled(Wrapped):
    dims: tuple
    indexes: dict = field(default_factory=dict)


ONES = np.ones(2)


@pytest.mark.parametrize(
    "times",
    [
        ONES.view(Subclassed),
        Quantity(ONES),
        [Quantity(np.array(1.0))],
        Labelled(ONES.view(Subclassed), ("t",)),
        np.array([365], "m8[D]"),
        [np.timedelta64(365, "D")],
        pd.Series(pd.to_timedelta([1], "D")),
    ],
)
def test_a_unit_is_refused(times):
    with pytest.raises(TypeError, match="no unit"):
        cm.Solve.Evolve(times, cm.Case.Kolmogorov)


def test_a_mask_inside_a_list_is_refused_with_its_index():
    with pytest.raises(ValueError, match=r"At index \[0, 1\]"):
        cm.mix(Shear=[np.ma.array([1e-4, 1e-4], mask=[False, True])], **LAYER)


@pytest.mark.parametrize(
    ("shear", "omega"),
    [
        (Labelled(1e-4 * ONES, ("r",)), Labelled(1e-5 * ONES, ("age",))),
        (pd.Series(1e-4 * ONES, [0, 1]), pd.Series(1e-5 * ONES, [1, 0])),
    ],
)
def test_arrays_with_other_labels_are_not_paired(shear, omega):
    with pytest.raises(ValueError, match="Shear and Omega have different dimensions or labels"):
        cm.mix(Shear=shear, Omega=omega, **LAYER)
    assert cm.mix(Shear=shear, Omega=shear, **LAYER)["Regime"].shape == (2,)


def test_a_constant_of_ones_own_prints_as_its_name():
    assert repr(cm.Term.OfFormula("CMine", 0.1, lambda c, at: c * at.Stress).Parameter) == "CMine"


def test_the_wheel_needs_a_loader_that_finds_the_runtime():
    assert "clr-loader>=0.2.8" in importlib.metadata.requires("closuremodel")
