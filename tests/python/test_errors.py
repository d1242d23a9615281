"""Every failure is Python's own exception, with a message and nothing of .NET."""

import pickle
import traceback

import closuremodel as cm
import pytest

FLOW = cm.Case.Kolmogorov


@pytest.mark.parametrize(
    ("action", "kind", "message"),
    [
        (lambda: FLOW.WithRiPe(-1), ValueError, r"^RiPe is -1, but must be from 0 to 1E\+15\.$"),
        (lambda: FLOW.WithRiPe("1"), TypeError, r"^Case.WithRiPe: riPe is '1', but must be a real number\.$"),
        (lambda: FLOW.WithRiPe(None), TypeError, "riPe is None"),
        (lambda: FLOW.WithRiPe([1]), TypeError, "one number"),
        (lambda: FLOW.WithRiPe(1, riPe=2), TypeError, r"must be \(riPe\)"),
        (lambda: FLOW.WithPoints(64.5), TypeError, "points is 64.5"),
        (lambda: FLOW.WithPoints(2**32 + 64), TypeError, "32 bits"),
        (lambda: cm.Solve.Steady(FLOW, tolerance=1), TypeError, r"must be \(flowCase, progress=None\)"),
        (lambda: cm.Solve.Evolve(FLOW, [1]), TypeError, "times is of the type Case"),
        (lambda: cm.Constants.Paper.Get(cm.Field.L), TypeError, "must be of the type Parameter"),
        (lambda: cm.ZoneConditions(Shear=1), TypeError, "needs N2"),
        (cm.Profile, TypeError, "no constructor"),
        (lambda: cm.Star.Read("absent.data"), FileNotFoundError, "absent.data"),
        (lambda: cm.Solve.Steady(cm.Case.OfForcing(6, lambda z: None)), TypeError, "result of <lambda> is None"),
        (lambda: cm.frame(FLOW), TypeError, "cannot take this Case"),
        (lambda: cm.Solver, AttributeError, "Solver"),
    ],
)
def test_bad_input_is_named(action, kind, message):
    with pytest.raises(kind, match=message) as caught:
        action()
    assert caught.type is kind
    assert "   at " not in "".join(traceback.format_exception(caught.value))


def test_a_property_fails_in_the_same_way(star):
    with pytest.raises(RuntimeError, match=r"^The star has no tracer"):
        _ = star.Tracer


def test_a_failed_solve_gives_its_cause():
    with pytest.raises(cm.SolveException, match=r"^There is no turbulent state") as caught:
        cm.Solve.Steady(FLOW.WithReynolds(2))
    assert caught.value.Cause == cm.SolveFailure.NoTurbulentState
    assert caught.value.LastProfile.Case.Reynolds == 2
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    "action",
    [
        lambda f: cm.Solve.Steady(cm.Case.OfForcing(6, f)),
        lambda f: cm.Solve.Evolve([1], FLOW, progress=f),
        lambda f: cm.Uncertainty.Band(4, 1, f, FLOW),
        lambda f: cm.Dns.Run(cm.DnsSettings.Cube(16).Until(0.1).FromVelocity(f), FLOW),
    ],
)
def test_an_exception_in_a_function_comes_back_with_its_line(action):
    def broken(*_):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine") as caught:
        action(broken)
    assert "in broken" in "".join(traceback.format_exception(caught.value))


def test_a_sweep_keeps_each_value_or_failure():
    cases = [FLOW.WithReynolds(reynolds) for reynolds in (100, 2, 50)]
    outcomes = cm.Sweep.Map(lambda case: {"top": cm.Solve.Steady(case), "x": 1 / (case.Reynolds - 50)}, cases)
    assert outcomes[0].Value["top"].IsSteady
    assert [type(each.Failure) for each in outcomes] == [type(None), cm.SolveException, ZeroDivisionError]


def test_a_band_leaves_out_a_draw_with_no_answer():
    def measure(case):
        solved = cm.Solve.Steady(case.WithReynolds(100 if case.Constants.C1 > cm.Constants.Paper.C1 else 2))
        return [solved.U.max()]

    low = sum(each.C1 <= cm.Constants.Paper.C1 for each in cm.Uncertainty.Draw(8, 1, cm.Constants.Paper))
    assert cm.Uncertainty.Band(8, 1, measure, FLOW).Failures == low > 0
