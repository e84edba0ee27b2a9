"""A curve's channel as matrices, for the theory that is drawn beside it.

docs/conventions.md has the model.
"""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from .curve import Complexes, Curve

# The settings that `factors` accounts for.
SETTINGS = (
    *("k_factor_db", "line_of_sight", "tx_gain_db"),
    *("tx_correlation", "rx_correlation", "tx_correlation_matrix", "rx_correlation_matrix"),
)


def settings_beyond(curve: Curve, known: Collection[str]) -> list[str]:
    """The channel's settings that are in use and not `known`, as those of a later release."""
    names = [*curve.impairments, *(["outer_code"] if curve.coded else [])]
    return [name for name in names if name not in known]


def factors(curve: Curve) -> tuple[Complexes, Complexes, Complexes]:
    """M, A and B of H = M + A G B, where G has independent unit Gaussians."""
    settings, (rx, tx) = curve.settings, curve.antennas
    is_awgn = settings["channel_model"] == "awgn"
    k = 10 ** (settings["k_factor_db"] / 10) if settings["channel_model"] == "rician" else 0
    steady, scattered = (1, 0) if is_awgn else (k / (k + 1), 1 / (k + 1))
    powers = 10 ** (np.array(settings["tx_gain_db"]) / 10)
    gains = np.sqrt(powers / powers.mean())
    usual = np.eye(tx) if is_awgn and rx == tx else np.ones((rx, tx))
    sight = np.array(settings.get("line_of_sight", usual), dtype=np.complex128)
    sight *= np.sqrt(steady / np.mean(np.abs(sight) ** 2))
    return sight * gains, _root(curve, "rx", rx) * scattered**0.5, _root(curve, "tx", tx) * gains


def _root(curve: Curve, side: str, antennas: int) -> Complexes:
    """The Hermitian square root of one side's correlation matrix."""
    lags = np.abs(np.subtract.outer(range(antennas), range(antennas)))
    exponential = curve.settings[f"{side}_correlation"] ** lags
    values, vectors = np.linalg.eigh(curve.settings.get(f"{side}_correlation_matrix", exponential))
    # What rounding leaves of a zero would be diversity at a high SNR.
    roots = np.sqrt(np.where(values > 1e-13, values, 0))
    return np.asarray(vectors * roots @ vectors.conj().T, dtype=np.complex128)
