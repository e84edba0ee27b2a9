"""The minimum determinant of the paper's code against its rotation angle."""

from __future__ import annotations

import math
from collections.abc import Mapping

from matplotlib.figure import Figure

from .. import style
from ..drawing import Pen
from ..figures import blank_figure, journal_style, line_style
from ..legend import add_legend
from ..tables import Column, Table
from .program import Program

GOLDEN = math.atan((1 + math.sqrt(5)) / 2)
DJABBA = math.acos(0.8881)

_MARKED = {"the paper's angle": GOLDEN, "DjABBA's angle": DJABBA}


def sweep(program: Program, quick: bool) -> dict[float, float]:
    """The minimum determinant over all QPSK differences, by angle in radians."""
    degrees: list[float] = [45] if quick else list(range(91))
    if not quick:
        # The two peaks are narrower than the grid.
        peaks = (math.degrees(GOLDEN), 90 - math.degrees(GOLDEN))
        degrees += [peak + step for peak in peaks for step in (-0.5, -0.1, 0.1, 0.5)]
        degrees.append(peaks[1])
    angles = sorted([*map(math.radians, degrees), *_MARKED.values()])
    found = program.inspect([["liu", "--set", f"rho={angle!r}"] for angle in angles])
    return {angle: float(inspection["min_det"]) for angle, inspection in zip(angles, found)}


def table(min_det: Mapping[float, float]) -> Table:
    columns = [Column("rho", "rho (rad)", ".4f"), Column("min_det", "Min det", ".6g")]
    return Table(columns, list(min_det.items()))


def figure(min_det: Mapping[float, float]) -> Figure:
    with journal_style():
        page = blank_figure()
        axes = page.add_subplot(xlabel=r"$\rho$ (degrees)", ylabel="Minimum determinant")
        degrees = [math.degrees(angle) for angle in min_det]
        axes.plot(degrees, list(min_det.values()), ".-", color="0.3", linewidth=0.6, markersize=2)
        entries = []
        for (name, angle), colour, marker in zip(_MARKED.items(), style.COLOURS, style.MARKERS):
            look = line_style(Pen(colour, marker=marker))
            (mark,) = axes.plot(math.degrees(angle), min_det[angle], **look)
            entries.append((name, mark))
        axes.set(xlim=(0, 90), xticks=range(0, 91, 15))
        axes.grid()
        add_legend(axes, entries)
    return page
