"""The columns that the first release did not write, as today's stbcsim derives them.

The rules are those of src/tally and src/link/revision.c, and a test compares the two.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .curve import Curve, Floats, Texts
from .theory import orthogonal_gains

_Z = 1.959963984540054
_MOST_SEARCHED = 2.4e7  # differences, up to their sign
_MISSING_TAIL = 1.2e-10
_SLACK = 1e-4  # of a constellation's spread
_FER_SQUARED, _BER_SQUARED = 1, 4  # places in a tally's sums
_UNUSED = {
    "outer_code": "",
    "mean_iterations": math.nan,
    "undetected_errors": np.uint64(0),
    "list_size": np.uint64(0),
    "llr_clip": math.nan,
}


def later_columns(curve: Curve, tallies: NDArray[Any]) -> dict[str, NDArray[Any]]:
    """`ser_low`, `ser_high` and `caveat`, and those of features that the curve cannot have."""
    low, high = np.zeros(curve["ser"].shape), np.array(curve["fer_high"], dtype=np.float64)
    snr_ids = np.round(curve["snr_db"] * 1e6)
    for row in np.flatnonzero(curve["ser"] > 0):
        seeds = tallies[(tallies["snr_microdb"] == snr_ids[row]) & (tallies["frames"] > 0)]
        # An SNR has a row for each unit of scores, in the order of the seeds.
        units = list(dict.fromkeys(seeds["score_unit"]))
        unit = units[np.count_nonzero(snr_ids[:row] == snr_ids[row])]
        interval = _sampled_interval if unit > 0 else _counted_interval
        low[row], high[row] = interval(curve, curve["ser"][row], seeds[seeds["score_unit"] == unit])
    unused = {name: np.full(low.shape, value) for name, value in _UNUSED.items()}
    return {"ser_low": low, "ser_high": high, "caveat": _caveats(curve), **unused}


def _counted_interval(curve: Curve, ser: float, seeds: NDArray[Any]) -> tuple[float, float]:
    """With s of K symbols and b bits wrong, s^2 is at most K s, and at most b^2 - 3 (b - s)."""
    frames, errors, wrong, bits, bits_squared = (
        seeds[name].astype(np.float64)
        for name in ("frames", "frame_errors", "symbol_errors", "bit_errors", "bit_errors_squared")
    )
    symbols = len(curve.weights) // 2
    squares = np.minimum(symbols * wrong, bits_squared - 3 * (bits - wrong)).sum()
    variance = squares / (frames.sum() * symbols**2) - ser**2
    seen = min(ser * (1 - ser) / variance, symbols) if variance > 0 else 1
    trials = frames.sum() * (1 + (seen - 1) * errors.sum() / (errors.sum() + 3))

    def wilson(sign: int) -> float:
        share, shift = np.clip(ser + sign * 0.5 / trials, 0, 1), _Z**2 / (2 * trials)
        half = _Z * math.sqrt(share * (1 - share) / trials + shift / (2 * trials))
        return float(np.clip((share + shift + sign * half) / (1 + 2 * shift), 0, 1))

    return wilson(-1), wilson(1)


def _sampled_interval(curve: Curve, ser: float, seeds: NDArray[Any]) -> tuple[float, float]:
    """A draw's share of wrong symbols is at most 1, and at most its wrong bits over K."""
    sums = seeds["sums"] @ np.array([2.0**32, 2.0**-32])
    bits = math.log2(curve.constellation.size)
    squares = np.minimum(sums[:, _FER_SQUARED], bits**2 * sums[:, _BER_SQUARED]).sum()
    draws, unit = float(seeds["frames"].sum()), seeds["score_unit"][0]
    half = unit * _Z * math.sqrt(max(squares / draws - (ser / unit) ** 2, 0) / draws)
    return max(ser - half, 0), ser + half


def _caveats(curve: Curve) -> Texts:
    settings, (rx, tx), slots = curve.settings, curve.antennas, curve.weights.shape[2]
    k = 10 ** (settings["k_factor_db"] / 10) if settings["channel_model"] == "rician" else 0
    mismatch = settings["csi_error"] + _drift(settings["doppler"], slots) / (k + 1)
    clarity_db = curve["snr_db"]
    if mismatch > 0:
        clarity_db = -10 * np.log10(10 ** (-clarity_db / 10) + mismatch)
    frames, errors = curve["frames"], curve["frame_errors"]
    sampled, counted = curve.sampled & (frames > 0), ~curve.sampled & (frames > 0)
    # How many of a frame's draws can each make an error alone.
    draws = rx * slots if k > 9 else int(rx == 1 and 1 in (tx, slots))
    applies = {
        "partial search": sampled & (sampled.any() and not _is_searched_whole(curve)),
        "beyond single precision": counted & (errors > 0) & (clarity_db > 110),
        "beyond double precision": sampled & (clarity_db > 140),
        "beyond the generator's tails": counted
        & (draws * _MISSING_TAIL * frames > 0.05 * np.maximum(errors, 3)),
        "superseded filter": counted & _had_wrong_filter(curve),
    }
    rows = range(frames.size)
    return np.array(
        ["; ".join(name for name in applies if applies[name][row]) for row in rows], str
    )


def _drift(doppler: float, slots: int) -> float:
    """1 - J0(2 pi doppler (t - u)), averaged over all pairs of slots, by Bessel's integral."""
    lags = np.subtract.outer(range(slots), range(slots))
    angles: Floats = np.linspace(0, math.pi, 512, endpoint=False)
    return float(np.mean(2 * np.sin(math.pi * doppler * lags[..., None] * np.sin(angles)) ** 2))


def _is_searched_whole(curve: Curve) -> bool:
    moves = np.subtract.outer(curve.constellation, curve.constellation)
    count = np.unique((moves / np.abs(moves).max()).round(8)).size
    return bool((count ** (len(curve.weights) // 2) - 1) / 2 <= _MOST_SEARCHED)


def _had_wrong_filter(curve: Curve) -> bool:
    """zf and mmse took a symbol to be centred, and to be real or else circular."""
    decoder, points = curve.settings["decoder"], curve.constellation
    if decoder not in ("zf", "mmse"):
        return False
    is_real = not points.imag.any()
    spread = points - points.mean()
    power, square = np.mean(np.abs(spread) ** 2), abs(np.mean(spread**2))
    is_line = not is_real and power - square < _SLACK**2 * (power + square)
    is_centred = abs(points.mean()) ** 2 < _SLACK**2 * power
    is_as_taken = is_centred and (is_real or square < _SLACK * power)
    # Symbols that arrive orthogonal are estimated alike by every filter.
    is_orthogonal = orthogonal_gains(curve.weights[:: 1 + is_real]) is not None
    return bool(not is_orthogonal and (is_line if decoder == "zf" else not is_as_taken))
