import subprocess
import sys
from pathlib import Path

import closuremodel as cm
import pytest


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parents[1] / "ClosureModel.Tests/Data/cases"


@pytest.fixture(scope="session")
def star(cases):
    return cm.Star.Read(cases / "mesa-profile-gzip.data.gz").WithRotation(lambda r: 1e-3 / (1 + (r / 1e10) ** 2))


@pytest.fixture(scope="session")
def steady():
    return cm.Solve.Steady(cm.Case.Kolmogorov)


@pytest.fixture
def script():
    """Runs Python in a process of its own, where a deadlock fails the test and does not hang it."""

    def run(code, **options):
        return subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, timeout=120, check=False, **options
        )

    return run
