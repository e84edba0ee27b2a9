"""A curve of a results file, in memory."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.str_]
Complexes = NDArray[np.complex128]

ML_DECODERS = ("fast", "conditional", "sphere", "exhaustive")


@dataclass(frozen=True, eq=False)
class Curve:
    """`curve["ber"]` is a column, with one entry per point in ascending SNR.

    Columns and settings have the names of the file's datasets and attributes.
    """

    label: str
    path: Path
    settings: Mapping[str, Any] = field(repr=False)
    columns: Mapping[str, NDArray[Any]] = field(repr=False)
    weights: Complexes = field(repr=False)  # real symbol, transmit antenna, time slot
    constellation: Complexes = field(repr=False)  # by label

    def __getitem__(self, column: str) -> NDArray[Any]:
        return self.columns[column]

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
