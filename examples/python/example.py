"""Fit the simulated trial beside this folder, and score two new patients."""

from pathlib import Path

import pandas as pd

import bindex

trial = pd.read_csv(Path(__file__).resolve().parents[1] / "simulated_trial.csv")
fit = bindex.fit(trial, outcome="relapse", treatment="arm", index=["age", "crp", "sex"], seed=1)
print("Average log odds ratio:", fit.summary()["average_effect"])

patients = pd.DataFrame({"age": [45, 75], "crp": [6.0, 18.5], "sex": ["F", "M"]})
print(fit.predict(patients)[["odds_ratio", "tbi", "recommended"]])
print("Chains, draws, parameters:", fit.draws().shape)
