"""From curves to what is shown. Figures, pgfplots data and tables all start from a Chart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import theory
from .curve import Curve, Flags, Floats
from .errors import InputError
from .naming import name_parts
from .style import Look, looks


@dataclass(frozen=True)
class Axis:
    column: str
    short: str
    label: str  # valid in both Matplotlib and LaTeX


@dataclass(frozen=True)
class Quantity(Axis):
    is_rate: bool = True
    limit_column: str = ""  # bounds the rate of a point without errors

    @property
    def noun(self) -> str:
        return self.label.lower() if self.is_rate else "node count"


AXES = {
    "snr": Axis("snr_db", "SNR", "SNR (dB)"),
    "ebn0": Axis("ebn0_db", "Eb/N0", "$E_b/N_0$ (dB)"),
}
QUANTITIES = {
    "ber": Quantity("ber", "BER", "Bit error rate", limit_column="ber_high"),
    # No share of symbols can exceed the share of frames with an error.
    "ser": Quantity("ser", "SER", "Symbol error rate", limit_column="fer_high"),
    "fer": Quantity("fer", "FER", "Frame error rate", limit_column="fer_high"),
    "cost": Quantity("nodes_per_frame", "Nodes", "Nodes per frame", is_rate=False),
}


@dataclass(frozen=True, eq=False)
class Series:
    """One curve's points. Every array is as long as `x`, with NaN where there is no number."""

    curve: Curve
    parts: tuple[str, ...]  # of the name
    look: Look
    x: Floats
    y: Floats  # never 0
    low: Floats
    high: Floats
    limit: Floats  # the upper limit of a point without errors
    sampled: Flags
    unconverged: Flags
    union_bound: Floats
    closed_form: Floats

    @property
    def name(self) -> str:
        return ", ".join(self.parts)

    @property
    def slope(self) -> float | None:
        """The diversity order that the union bound, or else the closed form, shows at its end."""
        bound = theory.final_slope(self.x, self.union_bound)
        return theory.final_slope(self.x, self.closed_form) if bound is None else bound


@dataclass(frozen=True)
class Chart:
    axis: Axis
    quantity: Quantity
    series: tuple[Series, ...]


def chart(
    curves: Sequence[Curve],
    y: str = "ber",
    x: str = "snr",
    *,
    names: Sequence[str] = (),
    union_bound: bool = False,
    closed_form: bool = False,
) -> Chart:
    """Choose what to show of `curves`. `names`, one per curve, replace the automatic ones."""
    if y not in QUANTITIES or x not in AXES:
        raise InputError(f"y is one of {', '.join(QUANTITIES)}, and x one of {', '.join(AXES)}")
    if names and len(names) != len(curves):
        raise InputError(f"{len(names)} names were given for {len(curves)} curves")
    axis, quantity = AXES[x], QUANTITIES[y]
    all_parts = [(name,) for name in names] or name_parts(curves)
    series = [
        _series(curve, parts, look, axis, quantity, union_bound, closed_form and y == "ber")
        for curve, parts, look in zip(curves, all_parts, looks(all_parts))
    ]
    return Chart(axis, quantity, tuple(series))


def _series(
    curve: Curve,
    parts: tuple[str, ...],
    look: Look,
    axis: Axis,
    quantity: Quantity,
    union_bound: bool,
    closed_form: bool,
) -> Series:
    shown = curve["frames"] > 0
    if not quantity.is_rate:
        # The draws of a sampled point are not typical frames, and linear decoders visit no nodes.
        shown &= ~curve.sampled & (curve[quantity.column] > 0)
    nothing = np.full(shown.shape, np.nan)

    def column(name: str) -> Floats:
        return np.asarray(curve.columns.get(name, nothing), dtype=np.float64)[shown]

    value = column(quantity.column)
    exact = theory.closed_form_ber(curve, curve["snr_db"]) if closed_form else None
    bound = column(f"union_{quantity.column}") if union_bound else nothing[shown]
    limit = column(quantity.limit_column)
    return Series(
        curve,
        parts,
        look,
        x=column(axis.column),
        y=np.where(value > 0, value, np.nan),
        low=np.where(value > 0, column(f"{quantity.column}_low"), np.nan),
        high=np.where(value > 0, column(f"{quantity.column}_high"), np.nan),
        limit=np.where((value == 0) & (limit > 0), limit, np.nan),
        sampled=curve.sampled[shown],
        unconverged=(curve.unconverged if quantity.is_rate else curve.unfinished)[shown],
        union_bound=np.where(bound > 0, bound, np.nan),
        closed_form=(nothing if exact is None else exact)[shown],
    )
