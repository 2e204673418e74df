import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

import bindex

SEVERITY = ["none", "mild", "moderate", "severe"]


def assert_same_draws(fit, other):
    assert_array_equal(fit.draws(), other.draws())


def test_column_types_do_not_change_the_fit(small_fit, trial, usual):
    typed = trial.convert_dtypes().astype({"sex": "category"}).assign(relapse=trial.relapse == "yes")
    assert_same_draws(small_fit(typed), usual)
    assert not np.array_equal(small_fit(seed=43).draws(), usual.draws())


def test_a_category_of_numbers_is_categorical_and_stray_text_is_caught(small_fit, trial):
    assert "beta[sex=2]" in small_fit(trial.assign(sex=pd.Categorical(1 + (trial.sex == "M")))).parameter_names
    with pytest.raises(ValueError, match="<18"):
        small_fit(trial.assign(age=trial.age.astype(str).mask(trial.index == 3, "<18").astype("category")))


def test_the_text_na_is_a_category_and_a_true_gap_is_missing(small_fit, trial):
    regions = trial.assign(sex=trial.sex.replace("M", "NA").mask(trial.index < 3).astype("category"))
    with pytest.warns(bindex.BindexWarning, match="kept 'NA'"):
        fit = small_fit(regions)
    assert_same_draws(fit, small_fit(trial[3:]))
    assert_array_equal(fit.predict(regions).tbi.isna(), trial.index < 3)

    sites = trial.replace({"site": {"Leeds": "NA"}})
    others = (trial.site != "Leeds").sum()
    assert small_fit(sites.astype({"site": "category"}), main="site", missing="site=NA").summary()["n"] == others
    assert small_fit(sites, main="site").summary()["n"] == others
    assert small_fit(sites, main="site", not_missing="site=NA").summary()["n"] == len(trial)


def test_an_ordered_category_is_an_ordinal_outcome_in_its_own_order(small_fit, trial, usual):
    graded = pd.Categorical(trial.severity, SEVERITY, ordered=True)
    fit = small_fit(trial.assign(severity=graded), outcome="severity")
    assert_same_draws(fit, small_fit(outcome="severity", levels=SEVERITY))
    assert_same_draws(small_fit(outcome=graded.rename_categories([4, 3, 2, 1])), fit)
    assert list(fit.predict(trial).filter(like="p_treated")) == [f"p_treated[{level}]" for level in SEVERITY]
    assert_same_draws(small_fit(outcome=pd.Categorical(trial.relapse, ordered=True)), usual)


@pytest.mark.parametrize("dtype", ["timedelta64[ns]", object])
def test_a_timedelta_is_a_number_of_days(dtype, small_fit, trial):
    gaps = trial.assign(age=trial.age.mask(trial.index < 2))
    timed = gaps.assign(age=pd.to_timedelta(trial.age, unit="D").mask(trial.index < 2).astype(dtype))
    with pytest.warns(bindex.BindexWarning, match="taken in days"):
        fit = small_fit(timed)
    assert_same_draws(fit, small_fit(gaps))
    assert_frame_equal(fit.predict(timed), fit.predict(gaps))


def test_times_and_the_horizon_may_be_timedeltas(small_fit, trial):
    timed = small_fit(outcome=pd.to_timedelta(trial.months, unit="D"), status=trial.died, horizon=pd.Timedelta(days=12))
    assert_frame_equal(timed.predict(trial), small_fit(outcome="months", status="died", horizon=12).predict(trial))


@pytest.mark.parametrize("dtype", ["float32", "Float32"])
@pytest.mark.parametrize("code", [99.9, "age=99.9", np.float32(99.9), [float(np.float32(99.9))]])
def test_a_missing_code_matches_a_float32_column(dtype, code, small_fit, trial):
    coded = trial.assign(age=trial.age.mask(trial.index < 5, 99.9).astype(dtype))
    fit = small_fit(coded, missing=code, chains=1, draws=10)
    assert fit.summary()["n_dropped"] == 5
    assert fit.predict(coded).tbi.isna().sum() == 5


def test_numpy_input_gives_the_frames_fit(small_fit, trial, usual):
    covariates = np.column_stack([trial.age, trial.sex == "M"])
    outcome, treatment = (trial.relapse == "yes").to_numpy(), (trial.arm == "drug").to_numpy(dtype=int)
    fit = small_fit(covariates, outcome=outcome, treatment=treatment, index=None)
    assert_same_draws(fit, usual)
    assert "beta[x1]" in fit.parameter_names
    assert_array_equal(fit.predict(covariates).tbi, usual.predict(trial).tbi)
    assert_same_draws(small_fit(trial.to_records(index=False, column_dtypes={"sex": "S1", "arm": "U7"})), usual)
    assert_same_draws(small_fit({name: trial[name].to_numpy() for name in trial}), usual)


def test_an_array_whose_columns_may_have_shifted_is_not_scored_in_silence(small_fit, trial, tmp_path):
    covariates = trial[["age", "crp"]].to_numpy()
    with_id = np.column_stack([trial.index, covariates])
    fit = small_fit(covariates, outcome=trial.pain.to_numpy(), treatment=trial.arm.to_numpy(), index=None)
    for call in fit.predict, fit.contrast_draws, fit.plot, pickle.loads(pickle.dumps(fit)).predict:
        with pytest.raises(ValueError, match="has 3 columns, but the fit was made on 2"):
            call(with_id)
    fit.save(tmp_path)
    with pytest.warns(bindex.BindexWarning, match="has 3 columns, counted from x0, and the fit uses x0, x1"):
        bindex.load(tmp_path).predict(with_id)

    some = small_fit(with_id, outcome=trial.pain.to_numpy(), treatment=trial.arm.to_numpy(), index=["x1", "x2"])
    assert_array_equal(some.predict(with_id).tbi, fit.predict(covariates).tbi)
    named = small_fit(trial.rename(columns={"crp": "x1"}), index="x1")
    with pytest.raises(ValueError, match="named columns"):
        named.predict(covariates)


@pytest.mark.parametrize("dtype", [object, "category"])
def test_labels_whose_bytes_are_not_utf_8_stay_apart(dtype, small_fit, trial, usual):
    fit = small_fit(trial.assign(sex=trial.sex.map({"F": b"caf\xe8", "M": b"caf\xe9"}).astype(dtype)))
    assert "beta[sex=café]" in fit.parameter_names
    assert_same_draws(fit, usual)


def test_levels_must_have_an_order(small_fit):
    with pytest.raises(TypeError, match="a set has none"):
        small_fit(outcome="severity", levels=set(SEVERITY))


def test_a_group_may_be_an_array(small_fit, trial):
    assert_same_draws(small_fit(group=trial.site.to_numpy()), small_fit(group="site"))


def test_an_array_must_line_up_with_the_rows(small_fit, trial):
    with pytest.raises(ValueError, match="each of 240 rows"):
        small_fit(outcome=trial.relapse.to_numpy()[:9])
    with pytest.raises(ValueError, match="different indexes"):
        small_fit(outcome=trial.relapse[::-1])
    with pytest.raises(TypeError, match="not str"):
        small_fit("trial.csv")


def test_any_text_passes_whole_as_a_name(small_fit, trial):
    name = 'âge, "y\\n"\t\U0001F600'
    assert f"beta[{name}]" in small_fit(trial.rename(columns={"age": name}), index=[name, "sex"]).parameter_names
