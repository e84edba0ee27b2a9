"""A chart as lines, marks and a legend, so that Matplotlib and pgfplots draw the same figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from . import style
from .curve import Flags, Floats
from .errors import InputError
from .naming import ESTIMATORS
from .series import Axis, Chart, Series
from .style import Look, Marker

Range = tuple[float, float]

_INK = "#000000"
# From this many curves on, a grid's legend lists its rows and its columns instead of every cell.
_LONG_LEGEND = 7
_MOST_WHOLE_TICKS = 12

SCALES = ("auto", "linear", "log")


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
    math: bool = False  # whether $...$ in the legend and the title is mathematics
    x_is_log: bool = False
    x_ticks: Sequence[tuple[float, str]] = ()  # where the usual ones would not do

    @property
    def has_long_ticks(self) -> bool:
        """Whether they must be slanted to fit a column."""
        return any(len(name) * len(self.x_ticks) > 48 for _, name in self.x_ticks)


_CLOSED_FORM = Pen("#BBBBBB", dashes=(), width=3)
_UNCONVERGED = Pen(_INK, marker=style.CROSS)


def drawing(
    chart: Chart, x_range: Range | None = None, y_range: Range | None = None, x_scale: str = "auto"
) -> Drawing:
    """Ranges that are not given are chosen to hold every point."""
    shown = [series for series in chart.series if np.isfinite(_heights(series)).any()]
    if not shown:
        raise InputError(f"no point has a {chart.quantity.noun} to draw yet")
    x = np.unique(np.concatenate([series.x for series in shown]))
    is_log = _is_log(chart.axis, x, x_range, x_scale)
    x_range = x_range or _x_range(x, chart.axis, is_log)
    if not (-math.inf < x_range[0] < x_range[1] < math.inf):
        raise InputError("the x range must run from a lower number to a higher one")
    y_range = y_range or _y_range(shown, x_range, chart.quantity.is_rate)
    if not (0 < y_range[0] < y_range[1] < math.inf):
        raise InputError("the y range must run from a lower number to a higher one, both above 0")
    outages, caveats = _outages(shown), _caveat_pens(shown)
    traces = [trace for _, trace in outages]
    traces += [trace for series in shown for trace in _theory(series)]
    # The first curve is usually the one that matters, so it goes on top.
    traces += [trace for series in reversed(shown) for trace in _measured(series, y_range[0])]
    traces += [trace for series in shown for trace in _doubts(series, caveats)]
    keys = _curve_keys(shown, with_slopes=not chart.own_names)
    keys += [key for key in _mark_keys(shown) if key[0] not in dict(keys)]
    keys += [(f"caveat: {phrase}", pen) for phrase, pen in caveats.items()]
    keys += [(text, trace.pen) for text, trace in outages]
    return Drawing(
        chart.axis.label,
        chart.quantity.label,
        x_range,
        y_range,
        [trace for trace in traces if np.isfinite(trace.y).any()],
        keys,
        chart.math,
        is_log,
        _x_ticks(chart.axis, x),
    )


def _heights(series: Series) -> Floats:
    return np.fmax(series.y, series.limit)


def _is_log(axis: Axis, x: Floats, x_range: Range | None, scale: str) -> bool:
    """Unless told, for a setting whose values would crowd at the low end."""
    if scale not in SCALES:
        raise InputError(f"the x scale is one of {', '.join(SCALES)}")
    is_positive = x[0] > 0 and (x_range is None or x_range[0] > 0) and not axis.ticks
    if scale == "log" and not is_positive:
        raise InputError("a logarithmic x axis needs numbers above 0; --exclude the others")
    is_crowded = not axis.is_snr and x[-1] >= 20 * x[0] and np.median(x) < x[-1] / 4
    return scale == "log" or bool(scale == "auto" and is_positive and is_crowded)


def _x_range(x: Floats, axis: Axis, is_log: bool) -> Range:
    low, high = np.log(x[[0, -1]]) if is_log else x[[0, -1]]
    margin = 0.4 if axis.ticks else 0.025 * (high - low) or 1
    low, high = low - margin, high + margin
    return (math.exp(low), math.exp(high)) if is_log else (float(low), float(high))


def _x_ticks(axis: Axis, x: Floats) -> list[tuple[float, str]]:
    """Names, or the few whole numbers that a count took."""
    if not axis.is_snr and not axis.ticks and x.size <= _MOST_WHOLE_TICKS and (x % 1 == 0).all():
        is_spaced = np.diff(x).min(initial=math.inf) >= (x[-1] - x[0]) / 25
        return [(value, f"{value:g}") for value in x if is_spaced]
    return list(enumerate(axis.ticks))


def _y_range(shown: Sequence[Series], x_range: Range, is_rate: bool) -> Range:
    """Whole decades, with room below the lowest point for its mark or its arrow."""
    x = np.concatenate([series.x for series in shown])
    heights = np.log10(np.concatenate([_heights(series) for series in shown]))
    is_limit = np.concatenate([series.limit > 0 for series in shown])
    inside = (x >= x_range[0]) & (x <= x_range[1]) & np.isfinite(heights)
    if not inside.any():
        raise InputError(f"no point lies between {x_range[0]:g} and {x_range[1]:g}")
    heights, is_limit = heights[inside], is_limit[inside]
    span = heights.max() - heights.min() + 1
    bottom = math.floor((heights - span * np.where(is_limit, 0.06, 0.01)).min())
    top = math.ceil(heights.max() + span * 0.01)
    return 10.0**bottom, 10.0 ** (min(top, 0) if is_rate else top)


def _theory(series: Series) -> Iterator[Trace]:
    yield Trace(_CLOSED_FORM, series.x, series.closed_form)
    yield Trace(Pen(series.look.colour, style.DOTS), series.x, series.union_bound)


def _outages(shown: Sequence[Series]) -> list[tuple[str, Trace]]:
    """One line and its key for all the curves that share a channel and a bit rate."""
    lines: list[tuple[set[tuple[float, float]], Series]] = []
    for series in sorted(shown, key=lambda series: -series.x.size):
        known = series.outage > 0
        points = set(zip(series.x[known], series.outage[known]))
        if points and not any(points <= drawn for drawn, _ in lines):
            lines.append((points, series))
    owners = sorted((series for _, series in lines), key=shown.index)
    found = []
    for series, name in zip(owners, _outage_names(owners)):
        colour, dashes = (series.look.colour, series.look.dashes) if owners[1:] else (_INK, ())
        pen = Pen(style.pale(colour), dashes, width=1.8)
        found.append((f"outage, {name}", Trace(pen, series.x, series.outage)))
    return found


def _outage_names(owners: Sequence[Series]) -> list[str]:
    """The shortest that tell the lines apart: by rate, by antennas too, or by a curve's name."""
    if all(series.is_against_snr for series in owners):
        rates = [f"{series.curve.bits_per_channel_use:.3g} bit/use" for series in owners]
        sizes = ["{1}×{0}".format(*series.curve.antennas) for series in owners]
        for names in (rates, [f"{size}, {rate}" for size, rate in zip(sizes, rates)]):
            if len(set(names)) == len(names):
                return names
    return [series.name for series in owners]


def _caveat_pens(shown: Sequence[Series]) -> dict[str, Pen]:
    phrases = dict.fromkeys(phrase for series in shown for phrase in series.caveats)
    return {phrase: Pen(_INK, marker=mark) for phrase, mark in zip(phrases, cycle(style.OUTLINES))}


def _doubts(series: Series, caveats: Mapping[str, Pen]) -> Iterator[Trace]:
    yield _marks(_UNCONVERGED, series, _heights(series), series.unconverged)
    for phrase, points in series.caveats.items():
        yield _marks(caveats[phrase], series, _heights(series), points)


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


def _curve_keys(shown: Sequence[Series], with_slopes: bool) -> list[tuple[str, Pen]]:
    pens = [replace(Pen.of(series.look), hollow=bool(series.sampled.all())) for series in shown]
    names = [series.parts for series in shown]
    slopes = [series.slope if with_slopes else None for series in shown]
    if len(shown) >= _LONG_LEGEND and style.is_grid(names) and not any(slopes):
        hollow = all(pen.hollow for pen in pens)
        families = {n[0]: replace(pen, dashes=None, hollow=hollow) for n, pen in zip(names, pens)}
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
        (ESTIMATORS["monte-carlo"], dot, counted and sampled),
        (ESTIMATORS["rare-event"], replace(dot, hollow=True), sampled),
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
