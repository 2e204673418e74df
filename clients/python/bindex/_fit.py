"""A fitted trial, and the ways to keep, open and join one."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jpype
import numpy as np
import numpy.typing as npt
import pandas as pd

from ._data import Data, as_frame, check_width, table_of
from ._java import absolute, calling, warn
from ._plot import draw_effects

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes


class Fit:
    """A fitted trial, from `fit`, `load`, `resume` or `merge`.

    It survives pickle, and the pickle holds the trial's rows. A fit whose draws pass 100 MB and are in a folder is
    pickled as a reference to that folder.
    """

    _array_width: int | None = None

    def __init__(self, java: Any) -> None:
        """Wraps a dev.bindex.Fit."""
        with calling() as host:
            self._handle = host.wrap(java) if isinstance(java, jpype.JClass("dev.bindex.Fit")) else java
        self._bytes = b""

    @property
    def java(self) -> Any:
        """The dev.bindex.Fit behind this one, for the Java API."""
        with calling() as host:
            return self._live(host).fit()

    @property
    def parameter_names(self) -> list[str]:
        """The names along the last axis of `draws`."""
        with calling() as host:
            return [str(name) for name in self._live(host).parameterNames()]

    def summary(self) -> dict[str, Any]:
        """What `bindex summary --json` prints."""
        with calling() as host:
            return dict(json.loads(str(self._live(host).summaryJson())))

    def summary_text(self) -> str:
        """What `bindex summary` prints."""
        with calling() as host:
            return str(self._live(host).summaryText())

    def parameters(self) -> pd.DataFrame:
        """Each parameter's mean, sd, 95% interval and diagnostics, by name."""
        return pd.DataFrame(self.summary()["parameters"]).set_index("name").astype(float)

    def checks(self) -> pd.DataFrame:
        """For each check of the model, by name, whether it passed and what it found."""
        return pd.DataFrame(self.summary()["checks"], columns=["name", "passed", "message"]).set_index("name")

    def modifiers(self) -> pd.DataFrame:
        """Each covariate's chance of changing the effect. Empty unless the fit is sparse or has several indices."""
        rows = [
            (each["name"], each["probability"], *(each["influence"][key] for key in ("mean", "lower", "upper")))
            for each in self.summary().get("effect_modifiers", [])
        ]
        return pd.DataFrame(rows, columns=["name", "probability", "influence", "lower", "upper"]).set_index("name")

    def predict(self, data: Data) -> pd.DataFrame:
        """The columns of `bindex predict` for each row of `data`, under the same index.

        `tbi` is the probability that the patient benefits, and `recommended` the arm. `note` says why a row has blanks.
        """
        frame = self._patients(data)
        with calling() as host:
            predictions = self._live(host).predict(table_of(frame))
            warn(predictions.notes())
            columns = {str(name): _column(predictions, name) for name in predictions.names()}
        return pd.DataFrame(columns, index=frame.index)

    def draws(self) -> npt.NDArray[np.float64]:
        """The draws as chains by draws by parameters. An unfinished fit is cut to its shortest chain."""
        with calling() as host:
            return self._by_chain(self._live(host).draws())

    def contrast_draws(self, data: Data) -> npt.NDArray[np.float64]:
        """The draws of each patient's effect, as chains by draws by rows. A row that cannot be scored is NaN.

        With more than two arms, they are chains by draws by each arm after the control by rows.
        """
        with calling() as host:
            live = self._live(host)
            draws = self._by_chain(live.contrasts(table_of(self._patients(data))))
            arms = len(live.comparedArms())
        return draws if arms == 1 else draws.reshape(*draws.shape[:2], arms, -1)

    def posterior(self) -> dict[str, npt.NDArray[np.float64]]:
        """Each parameter's draws as chains by draws, for `arviz.from_dict(posterior=...)`."""
        return dict(zip(self.parameter_names, np.moveaxis(self.draws(), 2, 0)))

    def to_xarray(self) -> xarray.Dataset:
        """The draws with the dimensions `chain` and `draw`, which ArviZ's functions take. It needs xarray.

        Parameters such as beta[age] and beta[sex=M] become one variable, `beta`, with a labelled dimension `beta_dim`.
        """
        import xarray

        draws = self.draws()
        blocks: dict[str, dict[str | None, int]] = {}
        for position, name in enumerate(self.parameter_names):
            parts = re.fullmatch(r"([^[]+)\[(.*)\]", name.replace("][", ","), re.DOTALL)
            blocks.setdefault(parts[1] if parts else name, {})[parts[2] if parts else None] = position
        dataset = xarray.Dataset(coords={"chain": np.arange(draws.shape[0]), "draw": np.arange(draws.shape[1])})
        for block, members in blocks.items():
            if None in members:
                dataset[block] = ("chain", "draw"), draws[:, :, members[None]]
            else:
                dataset.coords[f"{block}_dim"] = list(members)
                dataset[block] = ("chain", "draw", f"{block}_dim"), draws[:, :, list(members.values())]
        return dataset

    def plot(self, data: Data | None = None, *, ax: Axes | None = None) -> Axes:
        """Plot each patient's effect and its 95% interval against the index. It needs matplotlib.

        Up to 1,000 patients are shown, from `data` or else from the trial. With several indices they are ranked by
        their effect.
        """
        with calling() as host:
            plot = self._live(host).plotJson(None if data is None else table_of(self._patients(data)))
        return draw_effects(json.loads(str(plot)), ax)

    def report(self, out: str | os.PathLike[str]) -> Path:
        """Write the report for a clinician, as one HTML file that works offline, and return its path."""
        with calling() as host:
            self._live(host).writeReport(absolute(out))
        return Path(absolute(out))

    def save(self, folder: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write a folder that `load`, `resume` and the command line read. `force` replaces a fit that is there."""
        with calling() as host:
            self._live(host).save(absolute(folder), bool(force))

    def __repr__(self) -> str:
        with calling() as host:
            return str(self._live(host).brief())

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {**vars(self), "_handle": None}
        if not self._bytes:
            with calling():
                state["_bytes"] = bytes(memoryview(self._handle.toBytes()))
        return state

    def _live(self, host: Any) -> Any:
        """An unpickled fit starts Java only when it is used, so a parent can collect fits and go on forking."""
        if self._handle is None:
            self._handle = host.fromBytes(self._bytes)
        return self._handle

    def _patients(self, data: Data) -> pd.DataFrame:
        frame = as_frame(data)
        with calling() as host:
            sources = self._live(host).fit().encoding().sources()
            check_width(data, self._array_width, (str(source.name()) for source in sources))
        return frame

    def _by_chain(self, values: Any) -> npt.NDArray[np.float64]:
        chains, draws = len(self._handle.fit().chains()), self._handle.drawsPerChain()
        return np.array(values, dtype=float).reshape(chains, draws, len(values) // (chains * draws))


def load(folder: str | os.PathLike[str]) -> Fit:
    """Open a fit's folder, finished or not, whichever language wrote it."""
    with calling() as host:
        return Fit(host.open(absolute(folder)))


def merge(fits: Iterable[Fit]) -> Fit:
    """Join fits that differ only in `first_chain` into the fit that one run of all their chains would give."""
    parts = list(fits)
    with calling() as host:
        merged = Fit(host.merge(jpype.JArray(jpype.JClass("dev.bindex.Fit"))([each.java for each in parts])))
    merged._array_width = parts[0]._array_width
    return merged


def _column(predictions: Any, name: Any) -> Any:
    if predictions.isText(name):
        return [None if cell is None else str(cell) for cell in predictions.texts(name)]
    return np.array(predictions.numbers(name), dtype=float)
