"""Decoder.decode on a million frames, as a ratio to the simulator's rate on the same link.

Run it with build/stbcsim-python, or with a Python that pip installed stbcsim for.
"""

import statistics
import time

import numpy as np
import stbcsim

FRAMES, ROUNDS = 1_000_000, 5
LINKS = [("qpsk", 22, 20), ("16qam", 30, 20), ("qpsk", 12, 3), ("16qam", 20, 3)]
rng = np.random.default_rng(1)
code = stbcsim.Code("liu")


def gaussian(*shape):
    return rng.normal(scale=0.5**0.5, size=(*shape, 2)).view(complex)[..., 0]


def simulator_rate(modulation, snr_db, frames):
    link = {"code": code, "modulation": modulation, "snr_db": snr_db}
    (curve,) = stbcsim.run(**link, stop={"max_frames": frames}, progress=False)
    return curve["frames"][0] / curve["cpu_seconds"][0]


def decode_rate(decoder, H, Y):
    began = time.thread_time()
    decoder.decode(H, Y)
    return FRAMES / (time.thread_time() - began)


print("Millions of frames per CPU second, and the median of the rounds' ratios")
H = gaussian(FRAMES, 2, code.tx_antennas)
for modulation, snr_db, length in LINKS:
    decoder = stbcsim.Decoder(code, modulation)
    Y = H @ code.encode(rng.choice(decoder.points, (FRAMES, code.symbols)))
    Y += gaussian(*Y.shape) * np.sqrt(np.mean(abs(Y) ** 2) / 10 ** (snr_db / 10))
    rates = [
        (decode_rate(decoder, H, Y), simulator_rate(modulation, snr_db, length * FRAMES // 4))
        for _ in range(ROUNDS)
    ]
    own, simulator = (statistics.median(each) / 1e6 for each in zip(*rates))
    ratio = statistics.median(a / b for a, b in rates)
    print(f"liu {modulation} {snr_db} dB: decode {own:.2f}, simulator {simulator:.2f}: {ratio:.2f}")
