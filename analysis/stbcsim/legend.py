"""Places a Matplotlib legend where it hides no data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from .errors import InputError
from .text import for_matplotlib

Entry = tuple[str, Line2D]

INSIDE = ("lower left", "upper right", "upper left", "lower right")
PLACES = ("auto", *INSIDE, "above", "none")
_CHARACTERS_PER_INCH = 16
_MOST_COLUMNS = 6


def characters_in(inches: float) -> int:
    """How many fit a line of that width."""
    return max(int(inches * _CHARACTERS_PER_INCH), 10)


def add_legend(
    axes: Axes, entries: Sequence[Entry], place: str = "auto", math: bool = False
) -> str:
    """Give the place taken. With "auto" it is the first free corner, or else above the axes."""
    if place not in PLACES:
        raise InputError(f"the legend's place is one of {', '.join(PLACES)}")
    if not entries or place == "none":
        return "none"
    width = characters_in(axes.bbox.width / axes.figure.dpi)
    entries = [(for_matplotlib(name, math, width), key) for name, key in entries]
    if place in INSIDE:
        _legend(axes, entries, loc=place)
        return place
    axes.figure.canvas.draw()
    for corner in INSIDE if place == "auto" else ():
        if _is_clear(axes, _legend(axes, entries, loc=corner)):
            return corner
    _add_above(axes, entries)
    return "above"


def _legend(axes: Axes, entries: Sequence[Entry], **options: Any) -> Legend:
    # The texts are set afterwards because Matplotlib drops a label that starts with "_".
    legend = axes.legend([handle for _, handle in entries], ["x"] * len(entries), **options)
    for text, (name, _) in zip(legend.get_texts(), entries):
        text.set_text(name)
    return legend


def _is_clear(axes: Axes, legend: Legend) -> bool:
    box = legend.get_window_extent()
    if box.width > axes.bbox.width * 0.95 or box.height > axes.bbox.height * 0.95:
        return False
    return not any(_touches(line, box, axes.figure.dpi) for line in axes.get_lines())


def _touches(line: Line2D, box: Bbox, dpi: float) -> bool:
    pixels = line.get_transform().transform(np.asarray(line.get_xydata(), dtype=float))
    if line.get_linestyle() != "None" and Path(pixels).intersects_bbox(box, filled=False):
        return True
    radius = 0 if line.get_marker() == "None" else line.get_markersize() / 2
    return bool(box.padded((radius + 1) * dpi / 72).count_contains(pixels))


def _add_above(axes: Axes, entries: Sequence[Entry]) -> None:
    """As many columns as fit. The figure grows by the legend's height."""
    for columns in range(min(len(entries), _MOST_COLUMNS), 0, -1):
        legend = _legend(
            axes,
            entries,
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncol=columns,
            frameon=False,
            borderaxespad=0.1,
        )
        if legend.get_window_extent().width <= axes.bbox.width:
            break
    figure = axes.figure.figure
    figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / figure.dpi)
