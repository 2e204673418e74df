"""Each case is the line of .ci/reference/cases.txt with the same name."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import bindex

CASES = {
    "binomial": dict(index=["age", "crp", "sex"], main=["age", "sex", "site", "age:sex"]),
    "gaussian": dict(
        outcome="pain", index=["age", "site"], family="gaussian", method="paper", treated="placebo", control="drug",
        propensity=0.4, missing=["age=62"], reference={"site": "Leeds"}, higher_is_better=True, threshold=0.5, basis=6,
        thin=2, proposal_concentration=200,
    ),
    "poisson": dict(outcome="flares", exposure="years", index=["age", "crp"], where={"sex": "F"}, label={"crp": "CRP"}),
    "negative-binomial": dict(outcome="flares", exposure="years", family="negative-binomial"),
    "student": dict(outcome="pain", family="student"),
    "ordinal": dict(outcome="severity", levels=["none", "mild", "moderate", "severe"]),
    "survival": dict(outcome="months", status="died", horizon=12),
    "flexible": dict(
        outcome="pain", index=["age", "crp", "sex"], flexible=True, indices=2, prognostic_indices=1,
        normal_scores=["crp"],
    ),
    "groups": dict(index=["age", "weight"], group=["site"], keep_incomplete=True),
    "arms": dict(treatment="site", arms=["Leeds", "Gent", "Graz"]),
    "pooled": dict(
        outcome="months", status="died", censored=0, index=["age", "crp"], strata=["sex"], effect_by="site", horizon=12,
    ),
    "history": dict(
        index=["age", "crp", "sex"], prior_from="binomial", prior_weight=0.5, prior_direction={"age": 0.1, "sex": 1},
        prior_concentration=20,
    ),
}


def figures(summary):
    """Without the timings, and whatever names arguments and rows where the command line names flags and lines."""
    kept = {key: value for key, value in summary.items() if key not in ("seconds", "warnings", "notes")}
    kept["disagreement"] = summary["disagreement"] and dict(summary["disagreement"], most_disputed=None)
    checks = [(check["name"], check["passed"]) for check in summary["checks"]]
    return dict(kept, checks=checks, advice=[each["settings"] for each in summary["advice"]])


def test_every_case_of_the_reference_is_here(reference):
    assert {path.parent.name for path in reference.glob("*/fit.json")} == CASES.keys()
    assert bindex.kernels() == "vector"


@pytest.mark.parametrize("name", CASES)
def test_draws_predictions_and_summary_equal_the_command_lines(name, small_fit, trial, reference, monkeypatch):
    monkeypatch.chdir(reference)
    fit = small_fit(**CASES[name])

    draws = pd.read_csv(f"{name}-draws.csv", float_precision="round_trip").iloc[:, 3:]
    contrasts = fit.contrast_draws(trial)
    own = np.concatenate([fit.draws(), contrasts.reshape(*contrasts.shape[:2], -1)], axis=2)
    assert fit.parameter_names == list(draws.columns[: -contrasts[0, 0].size])
    assert_array_equal(own, draws.to_numpy().reshape(2, 60, -1))

    predictions = pd.read_csv(f"{name}-predictions.csv", float_precision="round_trip").drop(columns="row")
    for each in fit, pickle.loads(pickle.dumps(fit)), bindex.load(name):
        assert_frame_equal(each.predict(trial).fillna(np.nan), predictions, check_exact=True, check_dtype=False)
    assert figures(fit.summary()) == figures(json.loads((reference / f"{name}.json").read_text("utf-8")))


def test_validation_equals_the_command_lines(trial, settings, reference):
    result = bindex.validate(trial, **settings, folds=2)
    assert result == json.loads((reference / "validate.json").read_text("utf-8"))
    assert "the fitted rule" in repr(result)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)
