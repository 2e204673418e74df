"""The calls that run chains: a fit, its resumption and a cross-validation."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy.typing as npt

from ._data import Data, array_width, to_json, trial_of
from ._fit import Fit, load
from ._java import absolute, calling, progress_style, wait_for, warn

Column = Union[str, npt.ArrayLike]
"""A column's name, or its values."""


def fit(
    data: Data,
    *,
    outcome: Column,
    treatment: Column,
    index: Sequence[str] | None = None,
    main: Sequence[str] | None = None,
    family: str | None = None,
    status: Column | None = None,
    levels: Sequence[object] | None = None,
    horizon: float | datetime.timedelta | None = None,
    exposure: Column | None = None,
    group: Sequence[str] | Column | None = None,
    treated: object = None,
    control: object = None,
    arms: Sequence[object] | str | None = None,
    event: object = None,
    competing: object = None,
    censored: object = None,
    entry: Column | None = None,
    effect_by: Column | None = None,
    strata: Sequence[str] | Column | None = None,
    higher_is_better: bool = False,
    threshold: float | None = None,
    propensity: float | Column | None = None,
    categorical: Sequence[str] = (),
    numeric: Sequence[str] = (),
    missing: Sequence[object] | Mapping[str, object] | float = (),
    not_missing: Sequence[str] = (),
    keep_incomplete: bool = False,
    reference: Mapping[str, object] | None = None,
    where: Mapping[str, object] | Sequence[str] | None = None,
    label: Mapping[str, str] | None = None,
    method: str = "exact",
    basis: int | None = None,
    flexible: bool = False,
    indices: int | None = None,
    prognostic_indices: int | None = None,
    additive: str | None = None,
    sparse: bool | None = None,
    variance_by_arm: bool | None = None,
    normal_scores: Sequence[str] | None = None,
    prior: Mapping[str, Any] | str | os.PathLike[str] | None = None,
    prior_direction: Mapping[str, float] | str | None = None,
    prior_concentration: float | None = None,
    prior_from: Fit | str | os.PathLike[str] | None = None,
    prior_weight: float = 1.0,
    chains: int | None = None,
    warmup: float | None = None,
    draws: float | None = None,
    thin: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    proposal_concentration: float | None = None,
    until_ess: float | None = None,
    max_draws: float | None = None,
    first_chain: int | None = None,
    out: str | os.PathLike[str] | None = None,
    force: bool = False,
    checkpoint_seconds: float | None = None,
    quiet: bool = False,
) -> Fit:
    """Fit a trial. Each argument is the flag of `bindex fit` with the same name, and None leaves its default.

    Print the result, and check its Arms, Outcome and Benefit lines: a mistake in any of them reverses every
    recommendation. Ctrl-C stops a fit. Notes on the data and failed checks are `BindexWarning`s.

    Args:
        data: A DataFrame, a mapping of columns, a structured array, or an array whose columns are x0, x1 and so on.
        outcome: The outcome's column, or its values. An ordered categorical of three or more levels is ordinal.
        treatment: The column of each patient's arm, or its values.
        index: The covariates that may change the effect. If `outcome` is an array, all of `data` by default.
        main: The main effects, by default those of `index`. "a:b" is an interaction; [] leaves only the intercept.
        family: "binomial", "gaussian", "poisson", "negative-binomial", "student", "ordinal" or "survival". By default
            it follows from the outcome.
        status: The column that tells events from censored times. It makes `outcome` a time to an event.
        levels: An ordinal outcome's labels, lowest first.
        horizon: The time by which a survival fit's risks and restricted means are taken. A timedelta counts in days.
        exposure: The time at risk, for a count.
        group: Columns of sites, clusters or patients, which get random intercepts; or one such column's values.
        treated: The treated arm, where the labels do not settle it. A list of labels is pooled.
        control: The control arm, likewise. Patients in any other arm are left out.
        arms: Up to 8 arms to fit together, the control first; or "all", with `control`.
        event: The value of a binary outcome, or of `status`, that is the event. A status may have a list.
        competing: The values of `status` that rule the event out.
        censored: Those that are censoring. Given two of these and `event`, other values take the third role.
        entry: The column of times at which rows came under observation.
        effect_by: A column of trials or sites, each of which gets a treatment effect and an intercept of its own.
        strata: Columns whose combinations each get their own share of each arm, and intercept or baseline hazard.
        higher_is_better: Whether a higher outcome, or the event, is good.
        threshold: The least benefit that counts, on the link scale. The default is 0.
        propensity: The probability of treatment, for all or by patient. The default is the treated share.
        categorical: Columns whose numbers are labels.
        numeric: Measurements that would be refused as identifiers or dates.
        missing: Values that mean missing: 999 in every column, or "age=999" in one.
        not_missing: Text that is a label, such as "region=NA". A categorical's own levels need no mention.
        keep_incomplete: Whether to keep rows that lack a covariate.
        reference: By column, the level that the others are compared with.
        where: By column, the value that a row must have to be used; or whole conditions, such as ["sex=F", "age>=65"].
        label: By column, its name in the report.
        method: "exact" or "paper".
        basis: The number of B-splines in the curve.
        flexible: Whether to fit several indices, curved main effects and sparse directions. The next five override it.
        indices: The index terms in the effect, 1 to 4.
        prognostic_indices: The curved terms among the main effects, 0 to 4.
        additive: Where each covariate has a term of its own: "main", "effect", "both" or "none".
        sparse: Whether each index uses only some of the covariates.
        variance_by_arm: Whether each arm has its own residual variance.
        normal_scores: Covariates to replace by the normal scores of their ranks; [] for none.
        prior: A mapping with any of direction, concentration, m0 and Q, or the path of a JSON file of them.
        prior_direction: By covariate, index coefficients per raw unit; or "estimate".
        prior_concentration: How firmly to hold that direction. The default is 100, and 0 is flat.
        prior_from: The fit of an earlier trial, or its folder.
        prior_weight: The share of that fit's information to keep, above 0 and at most 1.
        chains: The number of chains, 4 by default.
        warmup: Warm-up sweeps a chain, 1,000 by default.
        draws: Kept draws a chain, 2,000 by default.
        thin: Keep one sweep in this many.
        seed: The random seed, 1 by default.
        threads: The most threads to use. They never change the draws.
        proposal_concentration: Fixes the proposal for the direction, which warm-up otherwise adapts.
        until_ess: Go on until every monitored quantity has this effective sample size.
        max_draws: The most draws a chain that `until_ess` may take.
        first_chain: Number the chains from this, for `merge`.
        out: A folder to stream the draws to. A fit that is stopped can then go on with `resume`.
        force: Whether to replace a fit that is in `out`.
        checkpoint_seconds: The time between checkpoints in `out`.
        quiet: Whether to hide progress.

    Raises:
        ValueError: The data or an argument is at fault.
        ArithmeticError: A chain met a numerical failure.
        OSError: The folder cannot be written.
    """
    arguments = dict(locals())
    del arguments["data"], arguments["quiet"]
    with calling() as host:
        result = _finished(wait_for(host.fit(*_request(host, data, arguments), progress_style(quiet))))
    result._array_width = array_width(data)
    return result


def resume(
    folder: str | os.PathLike[str],
    *,
    draws: float | None = None,
    until_ess: float | None = None,
    max_draws: float | None = None,
    threads: int | None = None,
    checkpoint_seconds: float | None = None,
    ignore_changed_data: bool = False,
    quiet: bool = False,
) -> Fit:
    """Finish the fit in a folder, or extend each chain to `draws` in all. The draws are those of an unbroken run.

    `ignore_changed_data` goes on with a fit that the command line began from a file that has since changed. The other
    arguments are those of `fit`.
    """
    arguments = dict(locals())
    del arguments["folder"], arguments["quiet"]
    with calling() as host:
        return _finished(wait_for(host.resume(absolute(folder), to_json(arguments), progress_style(quiet))))


class Validation(dict[str, Any]):
    """What `bindex validate --json` prints. It shows as that command's table."""

    def __init__(self, figures: Mapping[str, Any], text: str) -> None:
        super().__init__(figures)
        self._text = text

    def __repr__(self) -> str:
        return self._text.rstrip()


def validate(
    data: Data, *, outcome: Column, treatment: Column, folds: int | None = None, quiet: bool = False, **options: Any
) -> Validation:
    """Cross-validate the fitted rule against treating everyone and treating no one.

    `options` are the arguments of `fit` for the columns, the model, the priors and the chains.
    """
    arguments = dict(options, outcome=outcome, treatment=treatment, folds=folds)
    with calling() as host:
        figures, text = map(str, wait_for(host.validate(*_request(host, data, arguments), progress_style(quiet))))
    return Validation(json.loads(figures), text)


def _request(host: Any, data: Data, arguments: dict[str, Any]) -> tuple[Any, str, Any]:
    """The table, the arguments and any earlier fit, as the engine takes them."""
    earlier = arguments.pop("prior_from", None)
    if earlier is not None:
        earlier = (earlier if isinstance(earlier, Fit) else load(earlier))._live(host)
    for name in "out", "prior":
        if isinstance(arguments.get(name), (str, os.PathLike)):
            arguments[name] = absolute(arguments[name])
    return (*trial_of(data, arguments), earlier)


def _finished(handle: Any) -> Fit:
    warn(handle.warnings())
    return Fit(handle)
