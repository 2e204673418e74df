import os
from pathlib import Path

import pandas as pd
import pytest

import bindex

# The chains of .ci/reference, which are too short to converge.
SHORT = dict(treatment="arm", chains=2, warmup=60, draws=60, seed=42, threads=1)


@pytest.fixture(scope="session")
def trial():
    """clients/small_trial.csv, which .ci/check-python copies beside the tests."""
    return pd.read_csv(next(filter(Path.exists, (each / "small_trial.csv" for each in Path(__file__).parents))))


@pytest.fixture(scope="session")
def settings():
    return dict(SHORT, outcome="relapse", index=["age", "sex"])


@pytest.fixture(scope="session")
def small_fit(trial, settings):
    return lambda data=trial, **changes: bindex.fit(data, **{**settings, **changes})


@pytest.fixture(scope="session")
def usual(small_fit):
    return small_fit()


@pytest.fixture(scope="session")
def reference():
    return from_ci("BINDEX_REFERENCE")


@pytest.fixture(scope="session")
def released_wrapper():
    return from_ci("BINDEX_RELEASED_WRAPPER")


def from_ci(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} is not set; .ci/check-python sets it")
    return Path(os.environ[variable])
