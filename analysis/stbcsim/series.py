"""From curves to what is shown. Figures, pgfplots data and tables all start from a Chart."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import numpy as np

from . import theory
from .curve import Curve, Flags, Floats, Texts, as_curves
from .errors import InputError
from .naming import axis_label, name_parts
from .outage import outage_probability
from .style import Look, look, looks
from .sweep import Line, Sweep


@dataclass(frozen=True)
class Axis:
    column: str
    short: str
    label: str  # text, with mathematics between dollar signs
    ticks: tuple[str, ...] = ()  # the names of 0, 1, 2, ..., where x is not a number

    @property
    def is_snr(self) -> bool:
        return self in AXES.values()


@dataclass(frozen=True)
class Quantity(Axis):
    is_rate: bool = True

    @property
    def noun(self) -> str:
        return self.label.lower() if self.is_rate else "node count"


AXES = {
    "snr": Axis("snr_db", "SNR", "SNR (dB)"),
    "ebn0": Axis("ebn0_db", "Eb/N0", "$E_b/N_0$ (dB)"),
}
QUANTITIES = {
    "ber": Quantity("ber", "BER", "Bit error rate"),
    "ser": Quantity("ser", "SER", "Symbol error rate"),
    "fer": Quantity("fer", "FER", "Frame error rate"),
    "cost": Quantity("nodes_per_frame", "Nodes", "Nodes per frame", is_rate=False),
}


@dataclass(frozen=True, eq=False)
class Series:
    """A line's points. Every array is as long as `x`, with NaN where there is no number."""

    curve: Curve  # against a setting: the first of the curves, without that setting
    parts: tuple[str, ...]  # of the name
    look: Look
    x: Floats
    y: Floats  # never 0
    low: Floats
    high: Floats
    limit: Floats  # the upper limit of a point without errors
    sampled: Flags
    unconverged: Flags
    caveat: Texts
    listed: Flags
    union_bound: Floats
    closed_form: Floats
    outage: Floats
    outage_margin: Floats  # the half-width of its 95% interval
    slope: float | None = None  # at the end of the union bound, or else of the closed form
    is_against_snr: bool = True

    @property
    def name(self) -> str:
        return ", ".join(self.parts)

    @property
    def caveats(self) -> dict[str, Flags]:
        """Each phrase that occurs in `caveat`, and the points that have it."""
        by_point = [text.split("; ") for text in self.caveat]
        phrases = dict.fromkeys(phrase for own in by_point for phrase in own if phrase)
        return {phrase: np.array([phrase in own for own in by_point]) for phrase in phrases}


@dataclass(frozen=True)
class Chart:
    axis: Axis
    quantity: Quantity
    series: tuple[Series, ...]
    math: bool = False  # whether $...$ in names and in the title is mathematics
    own_names: bool = False  # the user gave the names, so nothing is added to them

    def __repr__(self) -> str:
        names = [each.name for each in self.series]
        return f"<Chart of {self.quantity.short} against {self.axis.short}: {names}>"


def chart(
    curves: Curve | Iterable[Curve],
    y: str = "ber",
    x: str = "snr",
    *,
    names: Sequence[str] = (),
    union_bound: bool = False,
    closed_form: bool = False,
    outage: bool = False,
    math: bool = False,
) -> Chart:
    """Choose what to show of `curves`. `names`, one per line, replace the automatic ones.

    `x` is "snr", "ebn0", or a setting or a code's parameter. Against one of those, a line joins
    the curves that differ in nothing else, at one SNR.
    """
    curves = as_curves(curves)
    if y not in QUANTITIES:
        raise InputError(f"y is one of {', '.join(QUANTITIES)}")
    quantity = QUANTITIES[y]
    if outage and not quantity.is_rate:
        raise InputError("the outage probability goes beside an error rate, not the decoding cost")
    axis = next((a for key, a in AXES.items() if x.lower() in (key, a.column)), None)
    refusals: list[str] = []

    @cache
    def against_snr(curve: Curve) -> Series:
        points = curve.where(_shown(curve, quantity))
        series = _series(curve, points, axis or AXES["snr"], quantity)
        series = _with_bounds(series, points, quantity, union_bound, closed_form)
        return _with_outage(series, points, refusals) if outage else series

    if axis:
        series = [replace(against_snr(c), parts=p) for c, p in zip(curves, name_parts(curves))]
    else:
        sweep = Sweep(curves, x)
        series = _against_setting(sweep.lines(lambda c: _shown(c, quantity)), against_snr)
        axis = Axis(sweep.name, sweep.name, axis_label(sweep.name), sweep.ticks)
    if refusals and not any((each.outage > 0).any() for each in series):
        raise InputError(refusals[0])
    for refusal in dict.fromkeys(refusals):
        warnings.warn(refusal, stacklevel=2)
    return Chart(axis, quantity, _named(series, names), math, bool(names))


def as_chart(shown: Chart | Curve | Iterable[Curve], **options: Any) -> Chart:
    """Curves stand for their BER against the SNR, unless the options of chart() say otherwise."""
    if isinstance(shown, Chart) and options:
        raise InputError(f"the chart is already made: give {', '.join(options)} to chart()")
    return shown if isinstance(shown, Chart) else chart(shown, **options)


def as_series(line: Series | Chart | Curve | Iterable[Curve]) -> Series:
    if isinstance(line, Series):
        return line
    series = as_chart(line).series
    if len(series) != 1:
        raise InputError(f"expected one curve, not {len(series)}; target_table() takes several")
    return series[0]


def _named(series: Sequence[Series], names: Sequence[str]) -> tuple[Series, ...]:
    if names and len(names) != len(series):
        automatic = ", ".join(f'"{each.name}"' for each in series)
        raise InputError(f"{len(names)} names were given for {len(series)} curves: {automatic}")
    all_parts: list[tuple[str, ...]] = [(name,) for name in names] or [s.parts for s in series]
    styled = zip(series, all_parts, looks(all_parts))
    return tuple(replace(each, parts=parts, look=own) for each, parts, own in styled)


def _shown(curve: Curve, quantity: Quantity) -> Flags:
    shown: Flags = curve["frames"] > 0
    if quantity.is_rate:
        return shown
    # The draws of a sampled point are not typical frames, and linear decoders visit no nodes.
    return shown & ~curve.sampled & (curve[quantity.column] > 0)


def _numbers(points: Curve, column: str) -> Floats:
    nothing = np.full(points["snr_db"].shape, np.nan)
    return np.asarray(points.columns.get(column, nothing), dtype=np.float64)


def _series(curve: Curve, points: Curve, axis: Axis, quantity: Quantity) -> Series:
    """As yet without a name, a look or any theory."""
    value, low, high = (_numbers(points, quantity.column + end) for end in ("", "_low", "_high"))
    nothing = np.full_like(value, np.nan)
    return Series(
        curve,
        (),
        look(0, 0),
        x=_numbers(points, axis.column),
        y=np.where(value > 0, value, np.nan),
        low=np.where(value > 0, low, np.nan),
        high=np.where(value > 0, high, np.nan),
        limit=np.where((value == 0) & (high > 0), high, np.nan),
        sampled=points.sampled,
        unconverged=points.unconverged if quantity.is_rate else points.unfinished,
        caveat=points["caveat"],
        listed=points["listed"] > 0,
        union_bound=nothing,
        closed_form=nothing,
        outage=nothing,
        outage_margin=nothing,
    )


def _with_bounds(
    series: Series, points: Curve, quantity: Quantity, union_bound: bool, closed_form: bool
) -> Series:
    if union_bound:
        bound = _numbers(points, f"union_{quantity.column}")
        series = replace(series, union_bound=np.where(bound > 0, bound, np.nan))
    if closed_form and quantity.column == "ber" and series.x.size:
        exact = theory.closed_form_ber(points, points["snr_db"])
        if exact is not None:
            series = replace(series, closed_form=np.where(exact > 0, exact, np.nan))
    slopes = (theory.final_slope(series.x, y) for y in (series.union_bound, series.closed_form))
    # Without fading, a curve falls ever faster and has no diversity order.
    fades = points.settings["channel_model"] != "awgn"
    return replace(series, slope=next((s for s in slopes if s is not None and fades), None))


def _with_outage(series: Series, points: Curve, refusals: list[str]) -> Series:
    label = series.curve.label
    try:
        probability, margin = outage_probability(series.curve, points["snr_db"])
    except InputError as error:
        refusals.append(f'"{label}": {error}')
        return series
    if np.isnan(probability).any():
        levels = ", ".join(f"{db:g}" for db in points["snr_db"][np.isnan(probability)])
        refusals.append(
            f'"{label}": the outage probability at an SNR of {levels} dB is left out: '
            "it is 0, or could not be estimated to within 10%"
        )
    return replace(series, outage=probability, outage_margin=margin)


def _against_setting(lines: Sequence[Line], against_snr: Callable[[Curve], Series]) -> list[Series]:
    families = list(dict.fromkeys(line.family for line in lines))
    names = dict(zip(families, name_parts(families)))
    # One family needs no name beside its several SNRs, unless the user gave it one.
    nameless = len(families) == 1 < len(lines) and not families[0].settings["own_label"]
    gathered = []
    for line in lines:
        points = [(against_snr(curve), place) for curve, place in line.points]
        first = points[0][0]
        arrays: dict[str, Any] = {
            field.name: np.array([getattr(series, field.name)[place] for series, place in points])
            for field in fields(Series)
            if isinstance(getattr(first, field.name), np.ndarray)
        }
        parts = (*(() if nameless else names[line.family]), line.level)
        arrays["x"] = np.array(line.x, dtype=np.float64)
        gathered.append(Series(line.family, parts, first.look, **arrays, is_against_snr=False))
    return gathered
