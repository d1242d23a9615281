"""arrays, frame and mix."""

import gzip

import closuremodel as cm
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

ZONE = {"Shear": 1e-4, "N2": 1e-6, "ThermalDiffusivity": 1e9, "Viscosity": 1e3, "OuterScale": 10**10, "Omega": 1e-5}


def test_profiles_and_runs_have_columns(steady):
    assert_array_equal(cm.arrays(steady)["Rxz"], steady.Rxz)
    run = cm.Solve.Evolve([1, 2], cm.Case.Kolmogorov)
    assert_array_equal(cm.frame(run).query("t == 2").U, run.Final.U)


def test_zones_have_numbers_words_and_flags(star):
    zones = star.MixingBy(cm.MixingLaw.Rotating)
    frame = cm.frame(zones)
    assert list(frame.Radius) == [zone.Radius for zone in zones]
    assert list(frame.Regime == cm.Regime.Convective) == [zone.Regime is cm.Regime.Convective for zone in zones]
    assert frame.NeedsKick.dtype == bool
    assert list(frame.NeedsKick) == [zone.NeedsKick for zone in zones]


def test_a_python_function_is_a_law_that_follows_a_run(star):
    law = cm.MixingLaw.OfFunction("mine", lambda zone: (1e-3 * zone.ThermalDiffusivity, 1e4)).Scaled(2, 1)
    mixed = cm.mix(law=law, **ZONE)
    assert_allclose([mixed["TracerDiffusivity"], mixed["ZahnDiffusivity"]], [2e6, 8e5])
    first = star.WithOmega(np.full(len(star.Radius), 1e-6)).WithAge(0)
    last = cm.Star.Follow(law, [first, star.WithAge(1)], torque=lambda *_: -1e30)[-1]
    assert_allclose(last.LostAngularMomentum, 1e30 * 3.15576e7, rtol=1e-9)


def test_a_gap_is_nan(cases, tmp_path):
    rows = [line.split() for line in gzip.decompress((cases / "mesa-profile-gzip.data.gz").read_bytes()).splitlines()]
    rows[10][rows[5].index(b"opacity")] = b"NaN"
    (tmp_path / "profile.data").write_bytes(b"\n".join(map(b" ".join, rows)))
    frame = cm.frame(cm.Star.Read(tmp_path / "profile.data").Mixing())
    assert list(frame.Zone[frame.TracerDiffusivity.isna()]) == [5]


def test_a_layer_in_cgs_has_units_and_the_local_diffusivity():
    scales = cm.Scales.Of(10**10, cm.ZoneConditions(**ZONE))
    frame = cm.frame(scales.ToTable([cm.Solve.Steady(scales.Layer)]))
    assert frame.attrs["units"]["z"] == "cm"
    assert_allclose(frame.TracerDiffusivity, cm.mix(law=cm.MixingLaw.Shear, **ZONE)["TracerDiffusivity"], rtol=1e-5)


def test_mix_gives_a_star_its_own_zones_back(star):
    zones = cm.frame(star.MixingBy(cm.MixingLaw.Rotating)).query("Radius > 0")
    mixed = cm.mix(**zones[[*ZONE, "CompositionN2", "CompositionDiffusivity"]])
    assert zones.TracerDiffusivity.max() > 0
    assert_allclose(mixed["TracerDiffusivity"], zones.TracerDiffusivity, rtol=1e-9)
    assert list(mixed["Regime"]) == list(zones.Regime)
    assert "Radius" not in mixed


def test_mix_broadcasts():
    shears, latitudes = [1e-4, 2e-4, -3e-4], [0, 40]
    mixed = cm.mix(**ZONE | {"Shear": np.array(shears)[:, None]}, latitude=latitudes)["TracerDiffusivity"]
    each = [
        [cm.Star.RotatingMixingAt(at, cm.ZoneConditions(**ZONE | {"Shear": s})).TracerDiffusivity for at in latitudes]
        for s in shears
    ]
    assert len(np.unique(each)) == 6
    assert_array_equal(mixed, each)


@pytest.mark.parametrize(
    ("change", "kind", "message"),
    [
        ({"Viscosity": [1, -1]}, ValueError, r"At index \[1\]: Viscosity is -1, but must be"),
        ({"N2": np.ma.array([1e-6, 1e-6], mask=[0, 1])}, ValueError, r"At index \[1\]: N2 is NaN"),
        ({"N2": [1, 2], "Shear": [1, 2, 3]}, ValueError, r"Shear \(3,\), N2 \(2,\)"),
        ({"N2": []}, ValueError, "no zone"),
        ({"N2": "1e-6"}, TypeError, "N2 is '1e-6'"),
        ({"N2": np.array([1j])}, TypeError, "real numbers"),
        ({"N2": np.ones(2).view(type("Quantity", (np.ndarray,), {"unit": "1/h2"}))}, TypeError, "no unit"),
        ({"omega": 1}, TypeError, "has no omega"),
        ({"law": "Shear"}, TypeError, "must be of the type MixingLaw"),
        ({"law": cm.MixingLaw.Shear, "latitude": 0}, ValueError, "A latitude needs MixingLaw.Rotating"),
    ],
)
def test_mix_refuses(change, kind, message):
    with pytest.raises(kind, match=message):
        cm.mix(**ZONE | change)
