"""The exact BER of orthogonal designs, and the slope of a curve."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import channel
from .curve import Complexes, Curve, Floats

_TOLERANCE = 1e-9
# A slope is taken over this span at least, so that the noise of a sampled bound hardly shows.
_SLOPE_SPAN_DB = 4


def closed_form_ber(curve: Curve, snr_db: ArrayLike) -> Floats | None:
    """The exact BER at these SNRs, or None if the curve has no closed form.

    There is one for an orthogonal design with BPSK or Gray-labelled square QAM, in i.i.d. Rayleigh
    fading that the receiver knows. Each real symbol is then a PAM symbol combined from Nt x Nr
    branches, and every decoder decides alike. Without fading, it is enough that the real symbols
    arrive orthogonal.
    """
    axes = _gray_axes(curve.constellation)
    if axes is None:
        return None
    weights = curve.weights if axes == 2 else curve.weights[::2]
    model, gains = curve.settings["channel_model"], None
    tail: Callable[[Floats], Floats] = _gaussian_tail
    if model == "rayleigh" and _is_independent(curve):
        gains, tail = orthogonal_gains(weights), partial(_bpsk_ber, math.prod(curve.antennas))
    elif model == "awgn" and not channel.settings_beyond(curve, channel.SETTINGS):
        arriving = channel.factors(curve)[0] @ weights
        gains = orthogonal_gains(arriving.reshape(len(weights), 1, -1))
    if gains is None:
        return None
    levels = round(curve.constellation.size ** (1 / axes))
    energy = np.sum(np.abs(weights) ** 2) * (levels**2 - 1) / 3  # E|X|^2, with PAM at +-1, +-3, ...
    noise = energy / weights.shape[2] / 10 ** (np.asarray(snr_db, dtype=np.float64) / 10)
    return np.asarray(np.mean([_pam_ber(levels, tail, gain / noise) for gain in gains], axis=0))


def final_slope(db: Floats, rate: Floats) -> float | None:
    """Decades lost per 10 dB at the end of a curve, which tends to the diversity order."""
    db, rate = db[rate > 0], rate[rate > 0]
    if db.size < 2:
        return None
    first = max(int(np.searchsorted(db, db[-1] - _SLOPE_SPAN_DB, side="right")) - 1, 0)
    return float(10 * math.log10(rate[first] / rate[-1]) / (db[-1] - db[first]))


def _is_independent(curve: Curve) -> bool:
    has_equal_gains = np.unique(curve.settings["tx_gain_db"]).size == 1
    return has_equal_gains and not channel.settings_beyond(curve, ["tx_gain_db"])


def orthogonal_gains(weights: Complexes) -> Floats | None:
    """The g_i of A_i A_j^H + A_j A_i^H = 2 g_i I for i = j, and 0 otherwise, if that holds."""
    count, tx_antennas, _ = weights.shape
    products = np.einsum("iat,jbt->ijab", weights, weights.conj())
    gains: Floats = np.einsum("iiaa->i", products).real / tx_antennas
    expected = 2 * np.diag(gains).reshape(count, count, 1, 1) * np.eye(tx_antennas)
    deviation = np.abs(products + products.swapaxes(0, 1) - expected).max()
    return gains if deviation < _TOLERANCE * gains.min() else None


def _gray_axes(points: Complexes) -> int | None:
    """1 for BPSK, 2 for square QAM with the built-in labels, at any scale; otherwise None."""
    if points.size == 2:
        antipodal = abs(points.sum()) + abs(points[0].imag) <= _TOLERANCE * abs(points[0])
        return 1 if antipodal else None
    levels = math.isqrt(points.size)
    if levels**2 != points.size:
        return None
    amplitudes = np.empty(levels)
    amplitudes[_gray_labels(levels)] = np.arange(1 - levels, levels, 2)
    # The first point is a corner. Its signs say which way the labels run on each axis.
    step = points[0] / (1 - levels)
    grid = (step.real * amplitudes[:, None] + 1j * step.imag * amplitudes[None, :]).ravel()
    deviation = np.abs(points - grid).max() + abs(abs(step.real) - abs(step.imag))
    return 2 if deviation <= _TOLERANCE * abs(step) else None


def _gray_labels(levels: int) -> list[int]:
    return [level ^ (level >> 1) for level in range(levels)]


def _pam_ber(levels: int, tail: Callable[[Floats], Floats], snr: Floats) -> Floats:
    """Gray-labelled PAM with half-spacing d, from BPSK's BER `tail`. `snr` is d^2 / N0."""
    labels = _gray_labels(levels)
    beyond = [tail((2 * steps + 1) ** 2 * snr) for steps in range(levels - 1)]
    wrong_bits = np.zeros_like(snr)
    for sent in range(levels):
        # Each threshold that the noise passes upwards flips one bit, for better or for worse.
        distances = [bin(labels[sent] ^ label).count("1") for label in labels[sent:]]
        for change, chance in zip(np.diff(distances), beyond):
            wrong_bits += change * chance
    # Errors downwards mirror those upwards.
    return 2 * wrong_bits / (levels * math.log2(levels))


def _gaussian_tail(snr: Floats) -> Floats:
    """Q(sqrt(2 snr))."""
    return np.asarray(np.vectorize(math.erfc, otypes=[float])(np.sqrt(snr)) / 2)


def _bpsk_ber(branches: int, snr: Floats) -> Floats:
    """p^L sum over k < L of C(L-1+k, k) (1-p)^k, for L Rayleigh branches of mean SNR g."""
    # This is (1 - sqrt(g / (1 + g))) / 2, without the cancellation at high SNR.
    p = 0.5 / ((1 + snr) * (1 + np.sqrt(snr / (1 + snr))))
    terms = [float(math.comb(branches - 1 + k, k)) * (1 - p) ** k for k in range(branches)]
    return np.asarray(p**branches * np.sum(terms, axis=0))
