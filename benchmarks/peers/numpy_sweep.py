#!/usr/bin/env python3
"""Times a dense NumPy sweep of the `paper` method: numpy_sweep.py DATA

DATA has the columns y (binary), a and the covariates. `converged` scores with paper_method.score as it stands.
`two_steps` takes two scoring steps from the last mode, about as many as bindex does, and is the fairer peer.
"""
import json
import os
import sys
import time
from typing import Callable

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np  # noqa: E402
from paper_method import design, marginal, score, working  # noqa: E402

BASIS = 7
RHO = 1.0
STEP = 300**-0.5
Scorer = Callable[..., tuple[np.ndarray, np.ndarray, np.ndarray]]


def two_steps(family: str, y: np.ndarray, d: np.ndarray, offset: np.ndarray, precision: np.ndarray,
              coef: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    for _ in range(2):
        w, z = working(family, y, offset + d @ coef)
        coef = np.linalg.solve(d.T @ (w[:, None] * d) + precision, d.T @ (w * (z - offset)))
    return coef, w, z - offset


def seconds_a_sweep(y: np.ndarray, c: np.ndarray, x: np.ndarray, scorer: Scorer) -> float:
    """The median over batches of 100 sweeps."""
    rng = np.random.default_rng(1)
    p = x.shape[1]
    v = np.column_stack([np.ones(len(y)), x])
    precision = np.diag([10.0**-2] + [2.5**-2] * p)
    beta, m_mode, gamma_mode, gamma = np.eye(p)[0], np.zeros(p + 1), np.zeros(BASIS), np.zeros(BASIS)
    d = design(x, c, beta, BASIS)
    batches = []
    for _ in range(15):
        start = time.perf_counter()
        for _ in range(100):
            m_mode, w, _ = scorer("binomial", y, v, d @ gamma, precision, m_mode)
            factor = np.linalg.cholesky(v.T @ (w[:, None] * v) + precision)
            m = m_mode + np.linalg.solve(factor.T, rng.standard_normal(p + 1))
            gamma_mode, w, z = scorer("binomial", y, d, v @ m, RHO * np.eye(BASIS), gamma_mode)
            # A symmetric step that costs less than a von Mises-Fisher draw.
            proposal = beta + STEP * rng.standard_normal(p)
            proposal /= np.linalg.norm(proposal)
            proposed_d = design(x, c, proposal, BASIS)
            current, proposed = marginal(d, w, z, RHO), marginal(proposed_d, w, z, RHO)
            if np.log(rng.random()) < proposed[0] - current[0]:
                beta, d, current = proposal, proposed_d, proposed
            gamma = current[1] + np.linalg.cholesky(current[2]) @ rng.standard_normal(BASIS)
        batches.append((time.perf_counter() - start) / 100)
    return float(np.median(batches))


def main(path: str) -> None:
    table = np.genfromtxt(path, delimiter=",", names=True)
    x = np.column_stack([table[name] for name in table.dtype.names if name not in ("y", "a")])
    arguments = table["y"].copy(), table["a"] - table["a"].mean(), (x - x.mean(0)) / x.std(0)
    print(json.dumps({"numpy": np.__version__,
                      "converged_ms": round(1000 * seconds_a_sweep(*arguments, score), 3),
                      "two_steps_ms": round(1000 * seconds_a_sweep(*arguments, two_steps), 3)}))


if __name__ == "__main__":
    main(sys.argv[1])
