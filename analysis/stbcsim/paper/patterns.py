"""Figures 1 and 2 of the paper: where R is zero on every channel."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import style
from ..figures import blank_figure, journal_style
from .program import Inspection


def figure(djabba: Inspection, liu: Inspection) -> Figure:
    own_order = [f"s{k + 1}{axis}" for k in range(liu["symbols"]) for axis in "RI"]
    best = djabba["structure_square_qam"]
    with journal_style():
        page = blank_figure((style.SIZES["page"][0], 2.55))
        left, middle, right = (page.add_subplot(1, 3, place) for place in (1, 2, 3))
        _panel(left, "djabba", own_order, djabba["r_pattern"])
        _panel(middle, "liu", own_order, liu["r_pattern"])
        _panel(right, "djabba, reordered", *interleaved(best))
    return page


def interleaved(structure: Inspection) -> tuple[list[str], list[list[int]]]:
    """Interleave the groups as the paper does. They are orthogonal, so R is only permuted."""
    order = [symbol for layer in zip(*structure["groups"]) for symbol in layer] + structure["outer"]
    columns = [structure["order"].index(symbol) for symbol in order]
    return order, np.array(structure["r_pattern"])[np.ix_(columns, columns)].tolist()


def _panel(axes: Axes, title: str, order: Sequence[str], pattern: Sequence[Sequence[int]]) -> None:
    size = len(order)
    axes.pcolormesh(pattern, cmap="Greys", vmin=0, vmax=1.3, edgecolors="0.85", linewidth=0.3)
    axes.axhline(size / 2, color="black", linewidth=0.6)
    axes.axvline(size / 2, color="black", linewidth=0.6)
    # One tick per complex symbol, between its real and its imaginary part.
    names = [f"$s_{{{symbol[1:-1]}}}$" for symbol in order[::2]]
    axes.set_xticks(range(1, size, 2), names)
    axes.set_yticks(range(1, size, 2), names)
    axes.tick_params(length=0)
    axes.set(title=title, aspect="equal", ylim=(size, 0))
