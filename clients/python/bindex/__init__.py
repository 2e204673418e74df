"""Treatment benefit indices from randomised trials, by a Bayesian single-index model.

`fit` fits a trial, and the `Fit` that it returns gives each patient's effect and probability of benefit. The engine
runs in this process, on Java 17 or later, and gives the command line's numbers for the same seed.
"""

from ._fit import Fit, load, merge
from ._java import BindexWarning, kernels, start
from ._run import Validation, fit, resume, validate

__all__ = ["BindexWarning", "Fit", "Validation", "fit", "kernels", "load", "merge", "resume", "start", "validate"]
