import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def problems():
    """The problems of the benchmark."""
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/guessing_problems.py")))


@pytest.fixture(scope="session")
def reference(problems):
    return problems.reference_problems()
