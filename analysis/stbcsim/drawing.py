"""A chart as lines, marks and a legend, so that Matplotlib and pgfplots draw the same figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from . import style
from .curve import Flags, Floats
from .errors import InputError
from .series import Chart, Series
from .style import Look, Marker

Range = tuple[float, float]

_INK = "#000000"
# From this many curves on, a grid's legend lists its rows and its columns instead of every cell.
_LONG_LEGEND = 7


@dataclass(frozen=True)
class Pen:
    colour: str
    dashes: tuple[float, ...] | None = None  # None for no line
    marker: Marker | None = None
    hollow: bool = False
    width: float = 0.9  # in points

    @staticmethod
    def of(look: Look) -> Pen:
        return Pen(look.colour, look.dashes, look.marker)


@dataclass(frozen=True, eq=False)
class Trace:
    """A line breaks where y is NaN. With `top`, each point is a bar from y up to it instead."""

    pen: Pen
    x: Floats
    y: Floats
    top: Floats | None = None


@dataclass(frozen=True)
class Drawing:
    x_label: str
    y_label: str
    x_range: Range
    y_range: Range  # logarithmic
    traces: Sequence[Trace]  # from back to front
    legend: Sequence[tuple[str, Pen]]


_CLOSED_FORM = Pen("#BBBBBB", dashes=(), width=3)
_UNCONVERGED = Pen(_INK, marker=style.CROSS)


def drawing(chart: Chart, x_range: Range | None = None, y_range: Range | None = None) -> Drawing:
    """Ranges that are not given are chosen to hold every point."""
    shown = [series for series in chart.series if np.isfinite(_heights(series)).any()]
    if not shown:
        raise InputError(f"no point has a {chart.quantity.noun} to draw yet")
    x_range = x_range or _x_range(shown)
    if not (-math.inf < x_range[0] < x_range[1] < math.inf):
        raise InputError("the x range must run from a lower number to a higher one")
    y_range = y_range or _y_range(shown, x_range, chart.quantity.is_rate)
    if not (0 < y_range[0] < y_range[1] < math.inf):
        raise InputError("the y range must run from a lower number to a higher one, both above 0")
    traces = [trace for series in shown for trace in _theory(series)]
    # The first curve is usually the one that matters, so it goes on top.
    traces += [trace for series in reversed(shown) for trace in _measured(series, y_range[0])]
    traces += [_marks(_UNCONVERGED, s, _heights(s), s.unconverged) for s in shown]
    return Drawing(
        chart.axis.label,
        chart.quantity.label,
        x_range,
        y_range,
        [trace for trace in traces if np.isfinite(trace.y).any()],
        _curve_keys(shown) + _mark_keys(shown),
    )


def _heights(series: Series) -> Floats:
    return np.fmax(series.y, series.limit)


def _x_range(shown: Sequence[Series]) -> Range:
    x = np.concatenate([series.x for series in shown])
    margin = 0.025 * float(x.max() - x.min()) or 1
    return float(x.min()) - margin, float(x.max()) + margin


def _y_range(shown: Sequence[Series], x_range: Range, is_rate: bool) -> Range:
    """Whole decades, with room below the lowest point for its mark or its arrow."""
    x = np.concatenate([series.x for series in shown])
    heights = np.log10(np.concatenate([_heights(series) for series in shown]))
    is_limit = np.concatenate([series.limit > 0 for series in shown])
    inside = (x >= x_range[0]) & (x <= x_range[1]) & np.isfinite(heights)
    if not inside.any():
        raise InputError(f"no point lies between {x_range[0]:g} and {x_range[1]:g} dB")
    heights, is_limit = heights[inside], is_limit[inside]
    span = heights.max() - heights.min() + 1
    bottom = math.floor((heights - span * np.where(is_limit, 0.06, 0.01)).min())
    top = math.ceil(heights.max() + span * 0.01)
    return 10.0**bottom, 10.0 ** (min(top, 0) if is_rate else top)


def _theory(series: Series) -> Iterator[Trace]:
    yield Trace(_CLOSED_FORM, series.x, series.closed_form)
    yield Trace(Pen(series.look.colour, style.DOTS), series.x, series.union_bound)


def _measured(series: Series, floor: float) -> Iterator[Trace]:
    pen = Pen.of(series.look)
    yield Trace(replace(pen, marker=None), series.x, series.y)
    # An interval that reaches 0 runs off the bottom of the figure.
    bars = series.high > floor
    low = np.maximum(series.low[bars], floor / 2)
    yield Trace(Pen(pen.colour, width=0.6), series.x[bars], low, series.high[bars])
    marks = replace(pen, dashes=None)
    yield _marks(marks, series, series.y, ~series.sampled)
    yield _marks(replace(marks, hollow=True), series, series.y, series.sampled)
    yield _marks(replace(marks, marker=style.UPPER_LIMIT), series, series.limit, series.limit > 0)


def _marks(pen: Pen, series: Series, y: Floats, where: Flags) -> Trace:
    where = where & (y > 0)
    return Trace(pen, series.x[where], y[where])


def _curve_keys(shown: Sequence[Series]) -> list[tuple[str, Pen]]:
    hollow = all(series.sampled.all() for series in shown)
    pens = [replace(Pen.of(series.look), hollow=hollow) for series in shown]
    names = [series.parts for series in shown]
    slopes = [series.slope for series in shown]
    if len(shown) >= _LONG_LEGEND and style.is_grid(names) and not any(slopes):
        families = {name[0]: replace(pen, dashes=None) for name, pen in zip(names, pens)}
        variants = {", ".join(name[1:]): Pen(_INK, pen.dashes) for name, pen in zip(names, pens)}
        return [*families.items(), *variants.items()]
    return [
        (series.name if slope is None else f"{series.name} (slope {slope:.1f})", pen)
        for series, slope, pen in zip(shown, slopes, pens)
    ]


def _mark_keys(shown: Sequence[Series]) -> list[tuple[str, Pen]]:
    """A key for each kind of mark that is drawn."""
    counted = any((~series.sampled & (series.y > 0)).any() for series in shown)
    sampled = any((series.sampled & (series.y > 0)).any() for series in shown)
    dot = Pen("#666666", marker=style.MARKERS[0])
    keys = [
        ("counted", dot, counted and sampled),
        ("sampled", replace(dot, hollow=True), sampled),
        ("not converged", _UNCONVERGED, any(series.unconverged.any() for series in shown)),
        (
            "no errors: upper limit",
            Pen(_INK, marker=style.UPPER_LIMIT),
            any((series.limit > 0).any() for series in shown),
        ),
        ("union bound", Pen(_INK, style.DOTS), any((s.union_bound > 0).any() for s in shown)),
        ("closed form", _CLOSED_FORM, any((series.closed_form > 0).any() for series in shown)),
    ]
    return [(text, pen) for text, pen, drawn in keys if drawn]
