"""Python's values go in, and come out again."""

import copy
import math
import pickle
from datetime import timedelta

import closuremodel as cm
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal


def test_a_function_gives_the_built_in_flow(steady):
    own = cm.Solve.Steady(cm.Case.OfForcing(2 * math.pi, np.sin))
    assert isinstance(own, cm.Profile)
    assert own.U.max() > 1
    assert_allclose(own.U, steady.U, atol=1e-6)
    assert repr(own).startswith("Steady profile")


@pytest.mark.parametrize("ten", [10, 10.0, np.int64(10), np.float32(10), np.array(10.0)])
def test_any_real_number_is_a_double(ten):
    assert cm.Case.Kolmogorov.WithRiPe(riPe=ten).RiPe == cm.Case.WithRiPe(cm.Case.Couette, ten).RiPe == 10


@pytest.mark.parametrize(
    "times",
    [
        [1, 2.0],
        (1, 2),
        range(1, 3),
        np.arange(1, 3),
        np.arange(1.0, 3, 0.5)[::2],
        iter([1, 2]),
        pd.Series([1, 2], [7, 8]),
    ],
)
def test_any_sequence_is_a_list(times):
    assert_array_equal(cm.Solve.Evolve(times, cm.Case.Kolmogorov).Times[-2:], [1, 2])


def test_an_array_is_a_copy(steady):
    steady.U[:] = 0
    assert steady.U.any()


def test_an_enum_is_also_its_name(steady):
    assert_array_equal(steady.Get(cm.Field.Rzz), steady.Rzz)
    assert_array_equal(steady.Get("Rzz"), steady.Rzz)
    assert steady.Case.Boundary is cm.Boundary.Periodic
    assert steady.Case.Boundary == "Periodic"


def test_none_tuples_and_times_pass_both_ways(steady):
    finite = cm.Case.Kolmogorov.WithFinitePeclet(cm.FinitePeclet.Calibrated(2))
    assert finite.FinitePeclet == cm.FinitePeclet.Calibrated(2.0) != cm.FinitePeclet.Calibrated(3)
    assert finite.WithFinitePeclet(None).FinitePeclet is None
    assert cm.DnsSettings.Cube(16).CheckpointEvery(timedelta(seconds=90.5)).CheckpointInterval.total_seconds() == 90.5
    assert cm.Table.OfColumns({"z": [1, 0], "u": np.array([3, 4])}).Points("z", "u") == [(0, 4), (1, 3)]
    solved, profile, failure = cm.Solve.TrySteady(cm.Case.Kolmogorov)
    assert (solved, failure) == (True, None)
    assert_array_equal(profile.U, steady.U)


def test_options_are_keywords(tmp_path):
    (tmp_path / "t.txt").write_bytes("z|é\n1|none\n2|5\n".encode("windows-1252"))
    options = cm.TableOptions(Separator="|", Missing=["none"], Encoding="windows-1252", LastLine=3, Time=None)
    assert_array_equal(cm.Table.Read(tmp_path / "t.txt", options).Column("é"), [np.nan, 5])


def test_a_function_of_the_core_is_called_and_passed_on():
    line = cm.Table.OfColumns(pd.DataFrame({"z": [0, 1, 2, 3], "u": [1, 3, 5, 7]})).Interpolate("z", "u")
    assert line(2) == pytest.approx(5)
    assert_allclose(cm.Table.OfColumns({"x": [1, 3]}).MapColumn("x", line).Column("x"), [3, 7])


def test_a_formula_takes_python_arithmetic():
    def solve(scale):
        return cm.Solve.Steady(cm.Case.Kolmogorov.WithEddyScale(scale))

    formula = cm.EddyScale.OfFormula(
        lambda at: np.float64(0.5) + (1 - at.Z / 9) ** 2 / 4 if at.Z > -1 and not at.CoriolisUp else 9
    )
    plain = cm.EddyScale.Varying(lambda z: 0.5 + (1 - z / 9) ** 2 / 4)
    assert_allclose(solve(formula).L, solve(plain).L, rtol=1e-12)


def test_a_term_is_fitted_by_its_own_parameter():
    def case(value):
        term = cm.Term.OfFormula("CRapid", value, lambda c, at: -c * at.Production.Deviator)
        return term, cm.Case.Kolmogorov.WithConstants(cm.Constants.Paper.WithTerm(term))

    observed = cm.Observations.Of(cm.Field.Rzz, cm.Solve.Steady(case(0.2)[1]))
    term, start = case(0.3)
    fit = cm.Fit.Constants([term.Parameter], [(start, observed)])
    assert fit.Estimates[0].Value == pytest.approx(0.2, rel=1e-3)


def test_a_star_evolves_and_keeps_its_tracer(star):
    start = star.WithTracer(lambda r: r < 2e10)
    stars = start.Evolve(cm.MixingLaw.Rotating, [10**6, 1e9])
    assert [each.EvolvedYears for each in stars] == [1e6, 1e9]
    assert set(start.Tracer) == {0, 1}
    assert not np.array_equal(stars[-1].Tracer, start.Tracer)
    assert stars[-1].TracerMass == pytest.approx(start.TracerMass, rel=1e-12)


def test_progress_goes_to_a_function():
    reports = []
    cm.Solve.Evolve([5], cm.Case.Kolmogorov, progress=reports.append)
    assert [reports[0].HasEnded, reports[-1].HasEnded] == [False, True]


def test_a_value_is_copied_but_not_changed(steady):
    assert copy.deepcopy([steady]) == [steady]
    with pytest.raises(AttributeError):
        steady.Case.RiPe = 3


def test_whatever_can_be_saved_is_pickled(steady, star):
    run, dns = cm.Solve.Evolve([1], steady.Case), cm.Dns.Run(cm.DnsSettings.Cube(8).Until(0.5), steady.Case)
    again = pickle.loads(pickle.dumps([steady, star, run, dns]))
    assert_array_equal(again[0].U, steady.U)
    assert_array_equal(again[1].Omega, star.Omega)
    assert_array_equal(again[2].Final.Rxx, run.Final.Rxx)
    assert_allclose(again[3].Mean.Rxx, dns.Mean.Rxx, rtol=1e-4)
    with pytest.raises(TypeError, match="A Case cannot be pickled"):
        pickle.dumps(steady.Case)


def test_every_public_member_takes_only_types_that_python_can_give():
    from closuremodel import _calls, _runtime  # noqa: PLC0415

    generic = {"Nullable`1", "IEnumerable`1", "IReadOnlyList`1", "IProgress`1", "ValueTuple`2", "ValueTuple`3"}
    generic |= {f"Func`{count}" for count in range(1, 5)}
    plain = {"Double", "Int32", "Boolean", "String", "Char", "TimeSpan", "Encoding", "PyObject", "CancellationToken"}
    kinds = [
        parameter.ParameterType
        for kind in _runtime.CORE.GetExportedTypes()
        for method in kind.GetMethods()
        if method.DeclaringType == kind and method.Name not in ("Equals", "CompareTo")
        if not kind.IsGenericType and kind.Name != "SolveException"
        for parameter in _calls.Overload(method).method.GetParameters()
        if not parameter.IsOut
    ]
    assert len(kinds) > 300
    for kind in kinds:
        kinds.extend(kind.GenericTypeArguments)
    assert {kind.Name for kind in kinds if kind.Namespace != "ClosureModel"} <= generic | plain
