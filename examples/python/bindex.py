"""bindex from Python, in-process through JPype. docs/r-and-python.md is the manual."""

from __future__ import annotations

import json
import os
import subprocess
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jpype
import numpy as np
import pandas as pd

__all__ = ["BindexWarning", "Fit", "fit", "kernels", "load", "start"]

_DEBIAN_JPYPE_JAR = Path("/usr/share/java/org.jpype.jar")
_MODEL_OPTIONS = {
    "basis": "basis",
    "chains": "chains",
    "draws": "draws",
    "flexible": "flexible",
    "higher_is_better": "higherIsBetter",
    "indices": "indices",
    "prognostic_indices": "prognosticIndices",
    "proposal_concentration": "proposalConcentration",
    "seed": "seed",
    "sparse": "sparse",
    "thin": "thin",
    "threads": "threads",
    "threshold": "threshold",
    "until_ess": "untilEss",
    "variance_by_arm": "varianceByArm",
    "warmup": "warmup",
}


class BindexWarning(UserWarning):
    """Something about the data or the fit that the command line would print on standard error."""


def start(*jvm_options: str) -> None:
    """Start Java with the vector kernels on. Call it yourself only to pass options, such as "-Xmx8g"."""
    if jpype.isJVMStarted():
        if jvm_options:
            raise RuntimeError("Java is already running, so its options cannot change.")
        return
    classpath = _jars()
    # Debian moves JPype's own jar to where JPype does not look.
    if jpype.__file__.startswith("/usr/lib/") and _DEBIAN_JPYPE_JAR.exists():
        classpath.append(str(_DEBIAN_JPYPE_JAR))
    jpype.startJVM("--add-modules=jdk.incubator.vector", *jvm_options, classpath=classpath, interrupt=False)


def kernels() -> str:
    """The kernels in use: "vector" or "scalar"."""
    return str(_class("Bindex").backend().kernels())


def fit(
    data: pd.DataFrame,
    *,
    outcome: str,
    treatment: str,
    index: Sequence[str],
    main: Sequence[str] | None = None,
    family: str | None = None,
    method: str = "exact",
    treated: object = None,
    control: object = None,
    event: object = None,
    exposure: str | None = None,
    propensity: float | str | None = None,
    categorical: Sequence[str] = (),
    numeric: Sequence[str] = (),
    missing: Sequence[object] = (),
    not_missing: Sequence[str] = (),
    reference: Mapping[str, object] | None = None,
    where: Mapping[str, object] | None = None,
    label: Mapping[str, str] | None = None,
    prior_direction: Mapping[str, float] | None = None,
    prior_concentration: float | None = None,
    prior_from: Fit | None = None,
    prior_weight: float = 1.0,
    normal_scores: Sequence[str] | None = None,
    **options: float,
) -> Fit:
    """Fit a trial. Each argument is the flag of `bindex fit` with the same name."""
    unknown = options.keys() - _MODEL_OPTIONS.keys()
    if unknown:
        raise TypeError(f"Unknown options {sorted(unknown)}; the choices are {list(_MODEL_OPTIONS)}.")
    if prior_from is not None and prior_direction is not None:
        raise ValueError("Give prior_from or prior_direction, not both.")
    with _python_errors():
        columns = _class("table.Columns").of(outcome, treatment).index(_texts(index))
        columns = columns.numeric(_texts(numeric)).missing(_texts(missing)).notMissing(_texts(not_missing))
        if main is not None:
            columns = columns.main(_texts(main))
        if family is not None:
            columns = columns.family(_constant("Family", family))
        for name, text in (("treated", treated), ("control", control), ("event", event), ("exposure", exposure)):
            if text is not None:
                columns = getattr(columns, name)(str(text))
        if propensity is not None:
            columns = columns.propensity(propensity)
        for name, level in (reference or {}).items():
            columns = columns.reference(name, str(level))
        for name, value in (where or {}).items():
            columns = columns.where(name, str(value))
        for name, text in (label or {}).items():
            columns = columns.label(name, text)
        if prior_from is not None:
            columns = columns.like(prior_from.java.encoding())
        categories = [name for name, column in data.items() if _is_coded(column)]
        encoded = columns.categorical(_texts([*_texts(categorical), *categories])).encode(_table(data))
        _warn(encoded.notes())

        model = _class("Bindex").model(encoded.family()).method(_constant("Method", method))
        for name, value in options.items():
            model = getattr(model, _MODEL_OPTIONS[name])(value)
        if normal_scores is not None:
            model = model.normalScores(jpype.JClass("java.util.Arrays").asList(_texts(normal_scores)))
        if prior_from is not None:
            model = model.prior(prior_from.java.priorFor(encoded.trial(), prior_weight, model))
        elif prior_direction is not None:
            model = model.prior(_direction_prior(encoded.encoding(), prior_direction, prior_concentration))
        result = Fit(model.fit(encoded))
        _warn(result.java.summary().warnings())
        return result


def load(folder: str | os.PathLike[str]) -> Fit:
    """Open a fit's folder, whichever language wrote it."""
    with _python_errors():
        return Fit(_class("Fit").open(_path(folder)))


class Fit:
    """A fitted trial. `java` is the dev.bindex.Fit behind it, for whatever this wrapper leaves out."""

    def __init__(self, java: Any) -> None:
        self.java = java

    @property
    def parameter_names(self) -> list[str]:
        """The names along the last axis of `draws`."""
        return [str(name) for name in self.java.parameterNames()]

    def summary(self) -> dict[str, Any]:
        """What `bindex summary --json` prints."""
        with _python_errors():
            return dict(json.loads(str(self.java.summary().toJson(_wording()))))

    def predict(self, data: pd.DataFrame) -> pd.DataFrame:
        """The columns of `bindex predict` for each row of `data`, under the same index."""
        with _python_errors():
            predictions = self.java.predictor().predict(_table(data))
            _warn(predictions.notes())
            table = predictions.toTable()
            return pd.DataFrame({str(name): _column(table, name) for name in table.names()}, index=data.index)

    def draws(self) -> np.ndarray:
        """The draws as chains by draws by parameters. An unfinished fit is cut to its shortest chain."""
        with _python_errors():
            chains = [np.array(self.java.draws(chain)) for chain in self.java.chains()]
        return np.stack([chain[: min(map(len, chains))] for chain in chains])

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write a folder that the command line reads too."""
        with _python_errors():
            self.java.save(_path(folder), force)


def _jars() -> list[str]:
    home = Path(os.environ.get("BINDEX_HOME") or Path(__file__).resolve().parents[2])
    lib = home / "lib"
    if (home / "bin" / "rebuild").exists():
        lib = home / "target" / "launcher" / "lib"
        if os.name == "posix":
            subprocess.run([home / "bin" / "rebuild"], check=True)
    if not any(lib.glob("bindex-*.jar")):
        raise FileNotFoundError(f"No bindex jar in {lib}. Set BINDEX_HOME to the unpacked archive or the checkout.")
    return sorted(str(jar) for jar in lib.glob("*.jar"))


def _class(name: str) -> Any:
    start()
    return jpype.JClass(f"dev.bindex.{name}")


def _constant(kind: str, name: str) -> Any:
    choices = {str(value.name()).lower(): value for value in _class(f"model.{kind}").values()}
    if name.lower() not in choices:
        raise ValueError(f"The {kind.lower()} is one of {list(choices)}, not {name!r}.")
    return choices[name.lower()]


def _texts(values: Any) -> Any:
    """A Java String[]; a lone string or number counts as a list of one."""
    items = [values] if isinstance(values, (str, int, float)) else values
    return jpype.JArray(jpype.JString)([str(item) for item in items])


def _path(folder: str | os.PathLike[str]) -> Any:
    # Java does not follow os.chdir.
    return jpype.JClass("java.io.File")(os.path.abspath(os.path.expanduser(folder))).toPath()


def _table(data: pd.DataFrame) -> Any:
    table = _class("table.Table").builder()
    for name, column in data.items():
        if column.dtype.kind in "iuf":
            numbers = np.ascontiguousarray(column.to_numpy(dtype=float, na_value=np.nan))
            table.numbers(str(name), jpype.JArray(jpype.JDouble)(numbers))
        else:
            cells = [None if absent else str(cell) for cell, absent in zip(column, column.isna())]
            table.text(str(name), jpype.JArray(jpype.JString)(cells))
    return table.build()


def _is_coded(column: pd.Series) -> bool:
    """A category of numbers. Other categories go as text, so that a stray "<5" among measurements is still caught."""
    is_category = isinstance(column.dtype, pd.CategoricalDtype)
    return is_category and bool(pd.to_numeric(column.cat.categories.astype(str), errors="coerce").notna().all())


def _column(table: Any, name: Any) -> Any:
    if str(name) in ("recommended", "note"):
        return [None if cell is None else str(cell) for cell in table.text(name)]
    return np.array(table.numbers(name))


def _direction_prior(encoding: Any, direction: Mapping[str, float], concentration: float | None) -> Any:
    prior = _class("model.Prior")
    coefficients = jpype.JClass("java.util.LinkedHashMap")()
    for name, value in direction.items():
        coefficients.put(encoding.covariate(name).name(), jpype.JDouble(value))
    return prior.defaults().withDirection(
        coefficients, prior.DEFAULT_CONCENTRATION if concentration is None else concentration
    )


def _wording() -> Any:
    """Turns the Java methods that a message names into this module's arguments."""
    return _class("internal.message.ArgumentWording")()


def _warn(notes: Iterable[Any]) -> None:
    for note in notes:
        warnings.warn(str(_wording().apply(note)), BindexWarning, stacklevel=3)


@contextmanager
def _python_errors() -> Iterator[None]:
    start()
    try:
        yield
    except jpype.JException as error:
        kinds = {
            "java.lang.IllegalArgumentException": ValueError,
            "dev.bindex.model.NumericalException": ArithmeticError,
            "java.io.UncheckedIOException": OSError,
            "java.lang.OutOfMemoryError": MemoryError,
        }
        for java, python in kinds.items():
            if isinstance(error, jpype.JClass(java)):
                raise python(str(_wording().apply(str(error.getMessage())))) from None
        raise RuntimeError(str(error)) from error
