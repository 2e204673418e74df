"""Draws a fit's effects with matplotlib."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's, which colour-blind readers can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")


def draw_effects(plot: Mapping[str, Any], ax: Axes | None) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots()[1]
    patients = pd.DataFrame(plot["patients"])
    ax.vlines(patients["x"], patients["lower"], patients["upper"], color="0.8", linewidth=0.8, label="95% interval")
    ax.axhline(0, color="0.3", linestyle="--", linewidth=0.8)
    for series, colour in zip(plot["series"], _COLOURS):
        chosen = patients[patients["series"] == series]
        if len(chosen):
            ax.scatter(chosen["x"], chosen["mean"], s=10, color=colour, zorder=3, label=_text(series))
    ax.set(xlabel=plot["x_label"], ylabel=_text(plot["y_label"]), title=plot["caveat"])
    rises = patients["mean"].iloc[0] < patients["mean"].iloc[-1]
    ax.legend(frameon=False, loc="upper left" if rises else "upper right")
    return ax


def _text(label: str) -> str:
    """matplotlib would read the dollar signs of an arm's name as mathematics."""
    return label.replace("$", r"\$")
