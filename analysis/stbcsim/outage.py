"""The outage probability, P(log2 det(I + SNR/Nt H H^H) < R), by importance sampling.

Between the eigenvectors of its two correlations, H has independent entries. By the chain rule,
the determinant is the product over its rows h of 1 + q, with q = |L h|^2, where L whitens the rows
before. Each row is drawn from its density times a mixture of exp(-t q) over a ladder of tilts t.
Each term of that is Gaussian with a known integral, so the estimate is unbiased whatever the
mixture. A few rounds fit the mixture to the draws that were in outage.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import channel
from .curve import Complexes, Curve, Floats
from .errors import InputError

_PRECISION = 0.02  # the half-width of the 95% interval that is aimed at, over the value
_WORST_PRECISION = 0.1  # about 400 effective samples; with fewer, the interval is itself in doubt
_BATCH, _MOST_BATCHES = 2000, 30
_FITTING_DRAWS, _MOST_FITS = 1000, 12
_MOST_TILTS = 48


class Outage(NamedTuple):
    """Both are NaN where the probability could not be estimated to within 10%."""

    probability: Floats
    margin: Floats  # the half-width of its 95% interval


def outage_probability(curve: Curve, snr_db: ArrayLike) -> Outage:
    """That of the curve's channel at the curve's bit rate, with equal power on every antenna.

    Raises InputError, with the setting's name, for a channel that it does not describe.
    """
    model = curve.settings["channel_model"]
    obstacles = channel.settings_beyond(curve, channel.SETTINGS)
    if model not in ("rayleigh", "rician") or obstacles:
        raise InputError(
            f"there is no outage probability with {' or '.join(obstacles) or model}: it is that "
            "of Rayleigh or Rician fading that is constant over a codeword and perfectly known"
        )
    rows, snrs = _Rows.of(curve), np.asarray(snr_db, dtype=np.float64)
    nats = curve.bits_per_channel_use * math.log(2)
    found = np.array([_estimate(rows, nats, float(db)) for db in snrs.flat])
    return Outage(*found.T.reshape(2, *snrs.shape))


@dataclass(frozen=True)
class _Rows:
    """The independent entries of H / sqrt(Nt), or of its transpose if that has fewer rows."""

    means: tuple[tuple[complex, ...], ...]
    deviations: tuple[tuple[float, ...], ...]

    @staticmethod
    def of(curve: Curve) -> _Rows:
        mean, left, right = channel.factors(curve)
        rx_basis, rx_scales, _ = np.linalg.svd(left)
        _, tx_scales, tx_basis = np.linalg.svd(right)
        parts = rx_basis.conj().T @ mean @ tx_basis.conj().T, np.outer(rx_scales, tx_scales)
        rx, tx = curve.antennas
        means, deviations = ((part if rx <= tx else part.T) / math.sqrt(tx) for part in parts)
        # The rows that scatter most come last, where the tilt can turn them towards the others.
        return _Rows(tuple(map(tuple, means[::-1])), tuple(map(tuple, deviations[::-1])))


# Curves that are compared mostly share their channel, rate and SNRs.
@lru_cache(maxsize=4096)
def _estimate(rows: _Rows, nats: float, snr_db: float) -> tuple[float, float]:
    sampler = _Sampler(rows, nats, snr_db)
    sampler.fit()
    logs = np.empty(0)
    for _ in range(_MOST_BATCHES):
        logs = np.append(logs, sampler.draw(_BATCH)[0])
        if logs.max() == -math.inf:
            return math.nan, math.nan
        weights = np.exp(logs - logs.max())
        precision = 1.96 * weights.std() / weights.mean() / math.sqrt(weights.size)
        if precision <= _PRECISION:
            break
    value = min(weights.mean() * math.exp(logs.max()), 1)
    return (
        (value, value * precision) if value and precision <= _WORST_PRECISION else (math.nan,) * 2
    )


class _Sampler:
    def __init__(self, rows: _Rows, nats: float, snr_db: float) -> None:
        self._means, self._deviations = (
            np.array(part) * 10 ** (snr_db / 20) for part in (rows.means, rows.deviations)
        )
        self._nats = nats
        self._random = np.random.default_rng(1)
        # In units of 1 over the largest q that would leave the channel in outage.
        steepest = 2 * self._means.size * math.exp(nats)
        count = min(math.ceil(math.log2(steepest)) + 2, _MOST_TILTS)
        self._tilts = np.append(0, np.geomspace(0.5, steepest, count))
        self._mixtures = np.full((len(self._means), count + 1), 1 / (count + 1))

    def fit(self) -> None:
        """Expectation-maximisation, with the heaviest weights clipped, lest one decide alone."""
        for _ in range(_MOST_FITS):
            logs, shares = self.draw(_FITTING_DRAWS)
            hits = np.sort(logs[logs > -math.inf])
            if hits.size == 0:
                continue
            weights = np.exp(np.minimum(logs - hits[-min(hits.size, 30)], 0))
            fitted = weights @ shares / weights.sum()
            change = np.abs(fitted - self._mixtures).sum(axis=1).max()
            # No tilt dies out, which bounds the weights of what the fit has not seen.
            self._mixtures = 0.97 * fitted + 0.03 / self._tilts.size
            if change < 0.15:
                return

    def draw(self, count: int) -> tuple[Floats, Floats]:
        """The log of each draw's weight, and by row, draw and tilt the tilt's share in it."""
        whitener = np.eye(self._means.shape[1], dtype=np.complex128)[None]
        spare, logs, shares = np.full(count, self._nats), np.zeros(count), []
        for mean, deviation, mixture in zip(self._means, self._deviations, self._mixtures):
            # In this basis, the entries of L h are independent.
            basis, scales, _ = np.linalg.svd(whitener * deviation)
            whitener = basis.conj().swapaxes(1, 2) @ whitener
            tilts = self._tilts / np.expm1(np.where(spare > 0, spare, self._nats))[:, None]
            row, ratios = self._draw_row(whitener @ mean, scales**2, tilts, mixture)
            total = np.logaddexp.reduce(ratios, axis=1)
            logs -= total
            shares.append(np.exp(ratios - total[:, None]))
            q = _power(row).sum(axis=1)
            spare -= np.log1p(q)
            # L becomes (I + y y^H)^(-1/2) L, for y = L h.
            along = row / (1 + q + np.sqrt(1 + q))[:, None]
            whitener = whitener - along[:, :, None] * (row.conj()[:, None, :] @ whitener)
        return np.where(spare > 0, logs, -math.inf), np.array(shares)

    def _draw_row(
        self, mean: Complexes, variance: Floats, tilts: Floats, mixture: Floats
    ) -> tuple[Complexes, Floats]:
        """L h, and the log of each term of the mixture over the true density there."""
        count = len(tilts)
        shrink = 1 / (1 + tilts[:, :, None] * variance[:, None, :])
        chosen = shrink[np.arange(count), self._random.choice(mixture.size, count, p=mixture)]
        noise = self._random.normal(size=(*chosen.shape, 2)) @ np.array([1, 1j])
        row = chosen * mean + np.sqrt(chosen * variance / 2) * noise
        excess = _power(row).sum(axis=1)[:, None] - (shrink * _power(mean)[:, None, :]).sum(axis=2)
        return row, np.log(mixture) - tilts * excess - np.log(shrink).sum(axis=2)


def _power(values: Complexes) -> Floats:
    return np.asarray(values.real**2 + values.imag**2)
