import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import bindex


def test_repr_states_the_choices(usual):
    assert repr(usual).startswith("bindex fit of 240 patients: drug against placebo; the event is yes\nAverage effect")
    assert "the event is bad (`higher_is_better` reverses this)" in repr(usual)
    assert "Index coefficients" in usual.summary_text()


def test_tables_agree_with_the_draws(usual, small_fit):
    posterior = usual.posterior()
    assert posterior["m[age]"].shape == (2, 60)
    assert usual.parameters().loc["m[age]", "mean"] == pytest.approx(posterior["m[age]"].mean())
    assert usual.checks().passed.dtype == bool and "one_index" in usual.checks().index
    assert usual.modifiers().empty
    assert small_fit(sparse=True).modifiers().influence.idxmax() == "age"


def test_xarray_has_chains_draws_and_labelled_blocks(usual):
    pytest.importorskip("xarray")
    dataset = usual.to_xarray()
    assert dataset.beta.dims == ("chain", "draw", "beta_dim")
    assert_array_equal(dataset.beta.sel(beta_dim="sex=M"), usual.posterior()["beta[sex=M]"])
    assert sum(variable.size for variable in dataset.values()) == usual.draws().size


def test_predictions_keep_their_index_and_types(usual, small_fit, trial):
    assert list(usual.predict(trial[5:7]).index) == [5, 6]
    for patient in trial.iloc[5], dict(trial.iloc[5]):
        assert list(usual.predict(patient).tbi) == [usual.predict(trial).tbi[5]]
    assert list(usual.predict(trial[:0])) == list(usual.predict(trial))
    coded = small_fit(treatment=(trial.arm == "drug").astype(int))
    assert list(coded.predict({"age": [40, 80], "sex": ["F", "F"]}).recommended) == ["0", "1"]


def test_the_plot_shows_each_patients_predicted_effect(usual, trial):
    pytest.importorskip("matplotlib")
    axes = usual.plot()
    predicted = usual.predict(trial).sort_values("index")
    treated = predicted[predicted.recommended == "drug"]
    assert axes.collections[1].get_label() == "Recommended: drug"
    assert_allclose(np.asarray(axes.collections[1].get_offsets()), treated[["index", "delta_mean"]])
    assert axes.get_ylabel() == "Log odds ratio, drug against placebo"


def test_an_additive_effect_is_not_plotted_against_the_index(small_fit):
    pytest.importorskip("matplotlib")
    assert small_fit(additive="main").plot().get_xlabel() == "Index"
    assert small_fit(additive="effect").plot().get_xlabel() == "Patients, by percentile of the effect"


def test_the_report_is_of_this_fit_even_if_its_folder_has_moved_on(small_fit, tmp_path):
    fit = small_fit(out=tmp_path / "fit", draws=37)
    bindex.resume(tmp_path / "fit", draws=41)
    page = fit.report(tmp_path / "report.html").read_text("utf-8")
    assert "240 patients" in page and "74 draws" in page and "82 draws" not in page


def test_each_arm_is_plotted_and_arms_can_be_pooled(small_fit):
    pytest.importorskip("matplotlib")
    fit = small_fit(treatment="site", arms=["Leeds", "Gent", "Graz"])
    assert "Graz" in repr(fit)
    assert [len(each.get_offsets()) for each in fit.plot().collections[1:]] == [124, 124]
    assert "Gent or Graz against Leeds" in repr(small_fit(treatment="site", treated=["Gent", "Graz"], control="Leeds"))
