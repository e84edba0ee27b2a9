"""Chooses the angle of `liu`: by its minimum determinant, and then by its BER at 30 dB."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import stbcsim
from scipy import optimize  # type: ignore[import-not-found, import-untyped, unused-ignore]


def min_det(rho: float, budget: float | None = None) -> float:
    return float(stbcsim.inspect(stbcsim.Code("liu", rho=rho), "qpsk", budget=budget)["min_det"])


def minimise(cost: Callable[[float], float], centre: float, reach: float, step: float) -> float:
    bounds = centre - reach, centre + reach
    found = optimize.minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": step})
    return float(found.x)


def simulate(rho: float, precision: float = 0.02, seed: int = 1) -> stbcsim.Curve:
    (curve,) = stbcsim.run(
        code=stbcsim.Code("liu", rho=rho),
        modulation="qpsk",
        snr_db=30,
        estimator="rare-event",
        stop={"precision": precision},
        seed=seed,
        progress=False,
    )
    return curve


# The determinant has many sharp peaks. Quick searches on a grid find the highest; SciPy climbs it.
grid, spacing = np.linspace(np.pi / 4, np.pi / 2, 181, retstep=True)
start = max(grid, key=lambda rho: min_det(rho, budget=1e5))
peak = minimise(lambda rho: -min_det(rho), start, float(spacing), 1e-5)
print(f"Largest minimum determinant: {min_det(peak):.2f} at rho = {peak:.4f}")
print(f"The paper's atan((1 + sqrt 5)/2) is {np.arctan((1 + 5**0.5) / 2):.4f}")

lowest = minimise(lambda rho: simulate(rho)["ber"][0], peak, 0.15, 5e-3)
print(f"Lowest BER at 30 dB within 0.15 of that: rho = {lowest:.3f}")

# The least of several noisy values is too low, so the angles are compared on other draws.
for rho in (peak, lowest, lowest + 0.03):
    curve = simulate(rho, precision=0.01, seed=2)
    ber, high = curve["ber"][0], curve["ber_high"][0]
    print(f"BER at {rho:.4f}: {ber:.3e} ± {high - ber:.1e} {curve['caveat'][0]}")
