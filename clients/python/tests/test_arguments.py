import inspect

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import bindex


def test_a_count_may_be_any_whole_number(small_fit, usual):
    fit = small_fit(draws=6e1, warmup=np.float32(60), seed=np.int64(42), chains=2.0)
    assert_array_equal(fit.draws(), usual.draws())
    assert small_fit(seed=2**62 + 1, draws=10).java.model().seed() == 2**62 + 1


@pytest.mark.parametrize(
    "changes, message",
    [
        (dict(index="aeg"), "Did you mean 'age'"),
        (dict(index=None), "`index` is missing"),
        (dict(draws=1.5), "`draws` takes a whole number"),
        (dict(chains=1e12), "`chains` takes a smaller number"),
        (dict(threshold=float("nan")), "`threshold` takes a number"),
        (dict(family="logit"), "`family` takes one of 'binomial'"),
        (dict(sparse="maybe"), "`sparse` takes true or false"),
        (dict(where="F"), "`where` takes a column's name"),
        (dict(max_draws=100), "`max_draws` limits `until_ess`"),
        (dict(method="paper", flexible=True), "`method"),
    ],
)
def test_a_mistake_is_named_in_pythons_own_words(changes, message, small_fit):
    with pytest.raises(ValueError, match=message):
        small_fit(**changes)


def test_other_faults_have_pythons_own_types(small_fit, trial, settings, usual, tmp_path):
    with pytest.raises(TypeError, match="chain"):
        small_fit(chain=2)
    with pytest.raises(ValueError, match="Did you mean 'chains'"):
        bindex.validate(trial, **settings, chain=2)
    with pytest.raises(ValueError, match="is a date"):
        small_fit(trial.assign(age=pd.to_datetime(trial.age, unit="D")))
    with pytest.raises(ValueError, match="on another scale"):
        small_fit(outcome="pain", prior_from=usual)
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="Cannot write"):
        usual.save(tmp_path / "file" / "fit")


def test_notes_and_warnings_point_at_the_callers_line(trial, settings):
    with pytest.warns(bindex.BindexWarning) as caught:
        bindex.fit(trial, **dict(settings, index="weight"))
    assert "Dropped" in str(caught[0].message)
    assert any("`draws=" in str(each.message) for each in caught)
    assert {each.filename for each in caught} == {__file__}


def test_a_prior_may_be_a_mapping(small_fit):
    prior = {"direction": pd.Series({"sex": 1}), "concentration": 1000, "m0": {"sex": 2}, "Q": {"sex": 1e-6}}
    means = small_fit(prior=prior).parameters()["mean"]
    assert means["beta[sex=M]"] > 0.9
    assert means["m[sex=M]"] == pytest.approx(2, abs=0.01)


def test_where_compares(small_fit, trial):
    fit = small_fit(where=["age>=50", "site != Gent", "arm!="])
    assert_array_equal(fit.draws(), small_fit(trial.query("age >= 50 and site != 'Gent'")).draws())
    dated = trial.assign(entry=pd.Timestamp("2021-01-01") + pd.to_timedelta(trial.index, unit="D"))
    assert small_fit(dated, where="entry<=2021-02-28").summary()["n"] == 59


def test_a_missing_code_under_a_columns_name_is_that_columns_alone(small_fit, trial):
    coded = trial.assign(crp=trial.crp.mask(trial.index < 9, 63))
    assert small_fit(coded, index=["age", "crp"], missing={"crp": [63]}).summary()["n_dropped"] == 9


def test_each_argument_of_fit_is_explained():
    assert [name for name in inspect.signature(bindex.fit).parameters if f"  {name}: " not in bindex.fit.__doc__] == []
