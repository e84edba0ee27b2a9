"""A curve of a results file, in memory."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError, NotInstalledError
from .tables import Column, Table

if TYPE_CHECKING:
    import pandas  # type: ignore[import-not-found, import-untyped, unused-ignore]

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.str_]
Complexes = NDArray[np.complex128]

ML_DECODERS = ("fast", "conditional", "sphere", "exhaustive")

_FIRST_COLUMNS = ("label", "snr_db", "ebn0_db", "ber", "ber_low", "ber_high", "caveat")
_PRINTED = (
    Column("snr_db", "SNR (dB)", "g"),
    Column("ber", "BER", ".3e"),
    Column("ber_low", "Low", ".3e"),
    Column("ber_high", "High", ".3e"),
    Column("fer", "FER", ".3e"),
    Column("frames", "Frames", ".4g"),
    Column("estimator", "Estimator"),
    Column("status", "Status"),
    Column("caveat", "Caveat"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Curve:
    """`curve["ber"]` is a column, with one entry per point in ascending SNR.

    Columns and settings have the names of the file's datasets and attributes.
    """

    label: str
    path: Path
    settings: Mapping[str, Any]
    columns: Mapping[str, NDArray[Any]]
    weights: Complexes  # real symbol, transmit antenna, time slot
    constellation: Complexes  # by label

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.columns[column]

    def __repr__(self) -> str:
        snr_db = self["snr_db"]
        if snr_db.size < 2:
            points = f"1 point at {snr_db[0]:g} dB" if snr_db.size else "no points"
        else:
            points = f"{snr_db.size} points from {snr_db[0]:g} to {snr_db[-1]:g} dB"
        return f"<Curve {self.label!r}: {points}>"

    def __str__(self) -> str:
        rows = list(zip(*(self[column.key].tolist() for column in _PRINTED)))
        return f"{self.label}\n{Table(_PRINTED, rows)}".rstrip()

    def where(self, points: Flags) -> Curve:
        """The curve with only these points."""
        return replace(self, columns={name: each[points] for name, each in self.columns.items()})

    @property
    def antennas(self) -> tuple[int, int]:
        """The shape of H: receive antennas by transmit antennas."""
        return self.settings["rx_antennas"], self.weights.shape[1]

    @property
    def bits_per_channel_use(self) -> float:
        """Of information, so after any outer code."""
        real_symbols, _, time_slots = self.weights.shape
        rate = self.settings["k"] / self.settings["n"] if self.coded else 1
        return float(real_symbols / 2 * math.log2(self.constellation.size) / time_slots * rate)

    @property
    def coded(self) -> bool:
        """Whether a frame is a block of an outer code."""
        return bool(self.settings.get("outer_code", "none") != "none")

    @property
    def code_parameters(self) -> dict[str, float]:
        """Those that the campaign set."""
        found = re.findall(r"(\w+)=([-+.\de]+)", self.settings["code_parameters"])
        return {name: float(value) for name, value in found}

    @property
    def impairments(self) -> dict[str, str]:
        """The channel's settings that are in use, as text; also those of a later release."""
        described = str(self["channel"][0]) if len(self["channel"]) else ""
        return dict(word.split("=", 1) for word in described.split() if "=" in word)

    @property
    def sampled(self) -> Flags:
        """The points whose errors were sampled by the rare-event estimator, not counted."""
        return np.isin(self["estimator"], ["rare-event"])

    @property
    def unfinished(self) -> Flags:
        return np.isin(self["status"], ["incomplete", "pending"])

    @property
    def unconverged(self) -> Flags:
        """The points that are unfinished or unreliable, or ran out of frames short of a target.

        A point that ended without errors is not among them: its upper limit holds as it is.
        """
        has_target = self.settings["stop_frame_errors"] > 0 or self.settings["stop_precision"] > 0
        fell_short = (self["status"] == "max_frames") & (self["frame_errors"] > 0) & has_target
        flags: Flags = self.unfinished | (self["status"] == "unreliable") | fell_short
        return flags


def as_curves(curves: Curve | Iterable[Curve]) -> list[Curve]:
    """What the public calls take: one curve, or several."""
    listed: list[Any]
    listed = [curves] if isinstance(curves, str) or not isinstance(curves, Iterable) else [*curves]
    for each in listed:
        if not isinstance(each, Curve):
            raise InputError(f"expected curves, as run() and read() give them, not {each!r:.60}")
    return listed


def to_dataframe(curves: Curve | Iterable[Curve]) -> pandas.DataFrame:
    """A row for each point, with the file's columns and one for each parameter of a code."""
    try:
        import pandas
    except ImportError as error:
        raise NotInstalledError("to_dataframe needs pandas: pip install pandas") from error
    tables = []
    for curve in as_curves(curves):
        first = {name: curve[name] for name in _FIRST_COLUMNS if name in curve.columns}
        tables.append(pandas.DataFrame({**first, **curve.code_parameters, **curve.columns}))
    return pandas.concat(tables, ignore_index=True) if tables else pandas.DataFrame()
