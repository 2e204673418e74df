import inspect
import pickle
from operator import attrgetter
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import bindex


@pytest.fixture(scope="module")
def released():
    """Release 0.2.0 wrote this file, which never changes: a fit of an array, its predictions, and every signature."""
    return pickle.loads(Path(__file__).with_name("released-0.2.0.pickle").read_bytes())


def test_a_fit_that_0_2_0_pickled_predicts_as_it_did_and_can_be_extended(released, trial, tmp_path):
    fit, expected = released["fit"], pd.DataFrame(released["predictions"])
    found = fit.predict(trial[["age", "crp"]].to_numpy()[:5])
    pd.testing.assert_frame_equal(found[expected.columns], expected, rtol=0, atol=1e-8)
    fit.save(tmp_path)
    assert_array_equal(bindex.resume(tmp_path, draws=20).draws()[:, :12], fit.draws())


def test_each_function_of_0_2_0_keeps_its_arguments_their_order_and_their_defaults(released):
    assert len(attrgetter(*released["names"])(bindex)) > 20
    for name, old in released["arguments"].items():
        now = [
            (each.name, each.kind.name, None if each.default is each.empty else repr(each.default))
            for each in inspect.signature(attrgetter(name)(bindex)).parameters.values()
        ]
        assert set(old) <= set(now), name
        by_position = [each for each in old if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[: len(by_position)] == by_position, name
