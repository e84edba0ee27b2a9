"""Codes and decoders from Python, against NumPy."""

import itertools
import json
import pickle
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from stbcsim import Code, Decoder, InputError, constellation, inspect

ALAMOUTI = "[s1 s2; -s2' s1']"


def gaussian(rng, *shape):
    return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) / np.sqrt(2)


def frames(code, points, count, n0, rx=2):
    rng = np.random.default_rng(1)
    labels = rng.integers(len(points), size=(count, code.symbols))
    H = gaussian(rng, count, rx, code.tx_antennas)
    noise = np.sqrt(n0) * gaussian(rng, count, rx, code.time_slots)
    return labels, H, H @ code.encode(points[labels]) + noise


def all_metrics(code, points, H, Y):
    """Every row of labels, and its |Y - H X|^2 in each frame."""
    labels = np.array(list(itertools.product(range(len(points)), repeat=code.symbols)))
    X = code.encode(points[labels]).transpose(1, 2, 0).reshape(code.tx_antennas, -1)
    errors = (h.dot(X).reshape(y.size, -1) - y.reshape(-1, 1) for h, y in zip(H, Y))
    return labels, np.array([(e.real**2 + e.imag**2).sum(axis=0) for e in errors])


def exhaustive(code, points, H, Y):
    labels, metrics = all_metrics(code, points, H, Y)
    return labels[metrics.argmin(axis=1)]


@pytest.mark.parametrize(
    "name, modulation, rx, count",
    [("liu", "qpsk", 2, 30), ("golden", "8psk", 2, 200), ("golden", "qpsk", 1, 500)]
    + [("alamouti", "32qam", 1, 300), ("liu", "bpsk", 2, 300), ("alamouti", "64qam", 2, 200)],
)
def test_decisions_are_those_of_an_exhaustive_search(name, modulation, rx, count):
    code, points = Code(name), constellation(modulation)
    sent, H, Y = frames(code, points, count, 2 * np.mean(abs(points) ** 2), rx)
    expected = exhaustive(code, points, H, Y)
    assert (expected != sent).any()
    for kind in ("fast", "sphere"):
        assert np.array_equal(Decoder(code, modulation, rx, kind).decode(H, Y), expected)


@pytest.mark.parametrize("modulation", ["qpsk", "8psk"])
@pytest.mark.parametrize("every", [1, 50])
def test_near_ties_are_decided_on_the_callers_doubles(modulation, every):
    code, points = Code("golden"), constellation(modulation)
    _, H, Y = frames(code, points, 400, 1.0)
    labels, metrics = all_metrics(code, points, H, Y)
    best, second = (H @ code.encode(points[labels[i]]) for i in metrics.argsort(axis=1).T[:2])
    nudge = 1e-11 * np.random.default_rng(2).choice([-1, 1], size=(400, 1, 1))
    Y[::every] = ((best + second) / 2 + nudge * (best - second))[::every]
    assert np.array_equal(Decoder(code, modulation).decode(H, Y), exhaustive(code, points, H, Y))


@pytest.mark.parametrize("kind", ["fast", "exhaustive", "zf", "mmse", "sic", "k-best"])
def test_no_scale_matters(kind):
    code, points = Code("golden"), constellation("qpsk")
    _, H, Y = frames(code, points, 500, 2.0)
    decoder = Decoder(code, "qpsk", decoder=kind)
    expected = decoder.decode(H, Y, 2.0)
    scale = np.logspace(-150, 150, 500)[:, None, None]
    assert np.array_equal(decoder.decode(H * scale, Y * scale, 2 * scale.ravel() ** 2), expected)
    other = Decoder(Code(weights=code.weights * 1e30), points * 1e-40, decoder=kind)
    assert np.array_equal(other.decode(H, Y * 1e-10, 2e-20), expected)
    if kind in ("fast", "exhaustive", "zf"):
        for extreme in (1e-305, 1e305):
            assert np.array_equal(decoder.decode(H * extreme, Y * extreme), expected)
    for h, y in [(0, 1), (0, 0), (1e-200, 1e200), (1e200, 1e-200)]:
        assert decoder.decode(H * h, Y * y, 1.0).max() < 4


def test_mmse_is_the_unbiased_filter():
    code, points = Code(matrix="[s1; s2]"), constellation("16qam")
    n0 = np.linspace(0.1, 9, 300)
    _, H, Y = frames(code, points, 300, n0[:, None, None])
    adjoint = H.conj().transpose(0, 2, 1)
    W = np.linalg.solve(adjoint @ H + n0[:, None, None] / 10 * np.eye(2), adjoint)
    estimates = W @ Y / np.einsum("nij,nji->ni", W, H)[..., None]
    decided = Decoder(code, "16qam", decoder="mmse").decode(H, Y, n0)
    assert np.array_equal(decided, abs(estimates - points).argmin(axis=2))


@pytest.mark.parametrize("name, modulation", [("golden", "qpsk"), ("alamouti", "8psk")])
def test_llrs_are_max_log_and_unclipped(name, modulation):
    code, points = Code(name), constellation(modulation)
    _, H, Y = frames(code, points, 100, 0.3)
    labels, metrics = all_metrics(code, points, H, Y)
    shifts = np.arange(int(np.log2(len(points))))[::-1]
    bits = (labels[..., None] >> shifts & 1).reshape(len(labels), -1).T
    gaps = np.array([metrics[:, b == 1].min(1) - metrics[:, b == 0].min(1) for b in bits]).T
    decoder = Decoder(code, modulation)
    n0 = np.logspace(-60, 6, 100)[:, None]
    close = {"rtol": 1e-4, "atol": 1e-3}
    np.testing.assert_allclose(decoder.llr(H, Y, n0[:, 0]) * n0, gaps, **close)
    np.testing.assert_allclose(decoder.llr(H * 1e100, Y * 1e100, 1e200), gaps, **close)
    np.testing.assert_allclose(decoder.llr(H, Y, 0.5, clip=8), np.clip(2 * gaps, -8, 8), **close)


def test_any_shape_stride_and_precision():
    code, points = Code("liu"), constellation("16qam")
    sent, H, Y = frames(code, points, 600, 0)
    decoder = Decoder(code, "16qam")
    for change in (np.asfortranarray, np.complex64, np.clongdouble, lambda a: a.astype(">c16")):
        assert np.array_equal(decoder.decode(change(H), change(Y)), sent)
    assert np.array_equal(decoder.decode(H[::-3], Y[::-3]), sent[::-3])
    assert np.array_equal(decoder.decode(H[0].tolist(), Y[0]), sent[0])
    blocks = sent.reshape(20, 30, 8)
    slow = H[:20, None]
    assert np.array_equal(decoder.decode(slow, slow @ code.encode(points[blocks])), blocks)
    assert decoder.decode(H[:0], Y[:0]).shape == (0, 8)
    assert code.encode(points[sent[:0]]).shape == (0, 4, 4)
    assert decoder.llr(H[:2, None], Y[:2, None], [1, 2, 3]).shape == (2, 3, 32)
    n0 = np.array([1, 2])
    for_noise = decoder.llr(H[:2], Y[:2], n0[:, None, None])
    assert np.array_equal(for_noise, decoder.llr(H[:2], Y[:2], n0))
    with ThreadPoolExecutor(3) as pool:
        assert all(np.array_equal(got, sent) for got in pool.map(decoder.decode, [H] * 9, [Y] * 9))
    assert np.array_equal(pickle.loads(pickle.dumps(decoder)).decode(H, Y), sent)


def test_three_ways_to_one_code():
    s = np.array([1 + 3j, -1 + 1j])
    X = np.array([[s[0], s[1]], [-s[1].conj(), s[0].conj()]])
    typed = Code(matrix=ALAMOUTI)
    assert np.array_equal(typed.encode(s), X)
    assert np.array_equal(Code(matrix=[["s1", "s2"], ["-s2*", "s1*"]]).encode(s), X)
    assert np.array_equal(Code(matrix=np.array([["s1", "s2"], ["-s2*", "s1*"]])).encode(s), X)
    assert np.array_equal(Code(weights=typed.weights).encode(s), X)
    assert np.array_equal(Code(matrix=ALAMOUTI, rows="time").encode(s), X.T)
    named = Code(matrix="[u θ*s2; −s2' s1']", let={"θ": np.float64(2), "u": "a s1"}, a=1j)
    assert np.array_equal(named.encode(s)[0], [1j * s[0], 2 * s[1]])
    assert repr(Code("liu", rho=1)) == "<Code liu rho=1: 4 antennas, 4 time slots, 8 symbols>"
    with pytest.warns(UserWarning, match="transpose"):
        Code(matrix="[s1 s2; -s2' s1'; s1' s2'; -s2 s1]")
    with pytest.warns(UserWarning, match="look like labels"):
        typed.encode([0, 3])


def test_inspect_is_the_command(stbcsim):
    printed = stbcsim("inspect", "qostbc-rotated", "--set", "phi=0.5", "--json").stdout
    assert inspect(Code("qostbc-rotated", phi=0.5), "qpsk") == json.loads(printed)


def test_a_long_inspection_can_be_interrupted():
    assert inspect("golden", budget=1e6) == inspect("golden")
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    began = time.monotonic()
    signal.setitimer(signal.ITIMER_REAL, 0.1)
    try:
        with pytest.raises(KeyboardInterrupt):
            inspect("liu", "16qam", budget=3e8)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert time.monotonic() - began < 5


H, Y = np.ones((300, 2, 2)), np.ones((300, 2, 2))
SPOILT = np.where(np.arange(1200).reshape(300, 2, 2) == 803, np.nan, 1)
MISTAKES = {
    r"H\[200, 1, 1\] is nan": lambda d: d.decode(SPOILT, Y),
    r"Y\[200, 1, 1\] is nan": lambda d: d.llr(H, SPOILT, 1),
    r"Y must have the shape \(..., 2, 2\)": lambda d: d.decode(H, Y[:, 0]),
    "do not broadcast": lambda d: d.decode(H, Y[:7]),
    "above 0": lambda d: d.llr(H, Y, 0),
    "clip": lambda d: d.llr(H, Y, 1, clip=-1),
    "H must be numeric": lambda d: d.decode(None, Y),
    r"shape \(..., 4\)": lambda d: d.code.encode([1j, 1j]),
    "give n0": lambda d: Decoder("golden", "qpsk", decoder="mmse").decode(H, Y),
    'unknown decoder "fats"': lambda d: Decoder("golden", "qpsk", decoder="fats"),
    "no list size": lambda d: Decoder("golden", "qpsk", list_size=4),
    "from 1 to 8": lambda d: Decoder("golden", "qpsk", rx_antennas=9),
    "real constellation": lambda d: Decoder(Code(matrix="[s1 s2; -s2 s1]", symbols="real"), "qpsk"),
    'unknown code "lui"': lambda d: Code("lui"),
    "rho": lambda d: Code("liu", roh=1),
    "linear": lambda d: Code(matrix="[s1*s2 s2]"),
    "weights must have the shape": lambda d: Code(weights=np.ones((3, 2, 2))),
    "not 3": lambda d: constellation([1, 2, 3]),
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_mistake_is_named(message):
    with pytest.raises(InputError, match=message):
        MISTAKES[message](Decoder("golden", "qpsk"))
