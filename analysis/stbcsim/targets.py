"""The SNR that each curve needs for a target error rate, and the gaps between curves."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .curve import Curve
from .errors import InputError
from .series import AXES, Chart, Series, as_chart, as_series
from .tables import Cell, Column, Table


@dataclass(frozen=True)
class Crossing:
    """Where a curve falls to a target. Without an answer `db` is NaN and `note` says why."""

    db: float = math.nan
    margin_db: float = math.nan  # what the 95% intervals of the two points amount to
    from_db: float = math.nan  # the two points
    to_db: float = math.nan
    note: str = ""  # phrases joined by "; ", which end with `caveat`
    caveat: str = ""  # those of the points that the answer rests on


def crossing(series: Series | Chart | Curve | Iterable[Curve], target: float) -> Crossing:
    """Interpolate log(rate) over dB, between the points on either side. Never extrapolate."""
    series = as_series(series)
    if not 0 < target < 1:
        raise InputError(f"a target must lie between 0 and 1, like 1e-4; got {target:g}")
    if not series.is_against_snr:
        raise InputError("a target is reached at an SNR: x must be snr or ebn0, not a setting")
    if series.x.size == 0:
        return Crossing(note="no points yet")
    reached = np.flatnonzero((series.y <= target) | (series.limit <= target))
    if reached.size == 0:
        return _resting_on(series, [-1], _why_not_reached(series))
    right = int(reached[0])
    if right == 0:
        return _resting_on(series, [0], f"already reached at the first point, {series.x[0]:g} dB")
    for index in (right - 1, right):
        if np.isnan(series.y[index]):
            why = f"no errors at {series.x[index]:g} dB to interpolate with"
            return _resting_on(series, [right - 1, right], why)
    return _interpolate(series, right - 1, target)


def _resting_on(series: Series, points: list[int], *notes: str) -> Crossing:
    caveats = [phrase for phrase, marked in series.caveats.items() if marked[points].any()]
    return Crossing(note="; ".join([*notes, *caveats]), caveat="; ".join(caveats))


def _why_not_reached(series: Series) -> str:
    if np.isnan(series.y[-1]):
        return f"not shown: no errors at {series.x[-1]:g} dB, but too few frames"
    return f"not reached: {series.y[-1]:.1e} at {series.x[-1]:g} dB"


def _interpolate(series: Series, left: int, target: float) -> Crossing:
    pair = slice(left, left + 2)
    x, y = series.x[pair], series.y[pair]
    share = math.log(y[0] / target) / math.log(y[0] / y[1])
    db_per_log = (x[1] - x[0]) / math.log(y[0] / y[1])
    # The errors of the two points are added, not averaged, which errs on the wide side.
    with np.errstate(divide="ignore"):
        spread = np.log(series.high[pair] / series.low[pair]) / 2
    notes = {
        "unconverged point": series.unconverged[pair].any(),
        "rises above the target again": (series.y[left + 2 :] > target).any(),
    }
    return replace(
        _resting_on(series, [left, left + 1], *(note for note in notes if notes[note])),
        db=float(x[0] + share * (x[1] - x[0])),
        margin_db=float(db_per_log * np.interp(share, (0, 1), spread)),
        from_db=float(x[0]),
        to_db=float(x[1]),
    )


def target_table(
    chart: Chart | Curve | Iterable[Curve],
    targets: float | Iterable[float],
    reference: Series | Curve | None = None,
) -> Table:
    """A row per target and curve. Gaps are to `reference`, or else to the best curve."""
    chart = as_chart(chart)
    targets = targets if isinstance(targets, Iterable) else [targets]
    if isinstance(reference, Curve):
        reference = _series_of(reference, chart)
    if not chart.quantity.is_rate:
        raise InputError("a target applies to ber, ser or fer, not to the decoding cost")
    rows = [row for target in targets for row in _rows(chart, target, reference)]
    _warn_of_unequal_rates(chart)
    columns = [
        Column("curve", "Curve"),
        Column(f"target_{chart.quantity.column}", chart.quantity.short, ".3g"),
        Column(chart.axis.column, f"{chart.axis.short} (dB)", ".2f", latex=chart.axis.label),
        Column("margin_db", "± (dB)", ".2f", latex=r"$\pm$ (dB)"),
        Column("gap_db", "Gap (dB)", "+.2f"),
        Column("from_db", "From (dB)", ".4g", in_latex=False),
        Column("to_db", "To (dB)", ".4g", in_latex=False),
        Column("note", "Note", is_notes=True),
    ]
    return Table(columns, rows, chart.math)


def _series_of(curve: Curve, chart: Chart) -> Series:
    for series in chart.series:
        if series.curve is curve:
            return series
    raise InputError(f'the reference "{curve.label}" is not among the curves of the table')


def _warn_of_unequal_rates(chart: Chart) -> None:
    names = {s.curve.bits_per_channel_use: s.name for s in reversed(chart.series) if s.x.size}
    if len(names) > 1 and chart.axis == AXES["snr"]:
        rates = ", ".join(f'"{names[rate]}" {rate:.4g}' for rate in sorted(names))
        warnings.warn(
            f"the curves have unequal bit rates (bits per channel use: {rates}), so the gaps "
            "favour the slower; choose modulations that give one rate, or compare the energy per "
            "bit with -x ebn0",
            stacklevel=3,
        )


def _rows(chart: Chart, target: float, reference: Series | None) -> list[list[Cell]]:
    found = [crossing(series, target) for series in chart.series]
    best = min(found, key=lambda at: math.inf if math.isnan(at.db) else at.db)
    origin = best if reference is None else crossing(reference, target)
    rows: list[list[Cell]] = []
    for series, at in zip(chart.series, found):
        gap, note = at.db - origin.db, at.note
        if origin.caveat and not at.caveat and not math.isnan(gap):
            note += f"{'; ' if note else ''}the gap is to a curve with a caveat"
        rows.append([series.name, target, at.db, at.margin_db, gap, at.from_db, at.to_db, note])
    return rows
