import math

import numpy as np
import pytest
import stbcsim
from stbcsim.drawing import drawing
from synthetic import ALAMOUTI, curve, load, square_qam, vblast

special = pytest.importorskip("scipy.special")
stats = pytest.importorskip("scipy.stats")
integrate = pytest.importorskip("scipy.integrate")


def link(folder, tx, rx, levels=2, **settings):
    """V-BLAST, so 2 log2(levels) bits for each transmit antenna."""
    settings["rx_antennas"] = rx
    return load(folder, curve(weights=vblast(tx), constellation=square_qam(levels), **settings))[0]


def assert_agrees(found, expected, expected_error=0):
    assert (found.margin <= 0.03 * found.probability).all()
    error = np.hypot(found.margin / 1.96, expected_error)
    assert (abs(found.probability - expected) <= 4 * error).all(), (found, expected)


def threshold(tx, snr_db):
    """What |h|^2 must exceed where H is a vector, at QPSK's rate."""
    return (4**tx - 1) * tx / 10 ** (np.array(snr_db) / 10)


@pytest.mark.parametrize(("tx", "rx"), [(1, 1), (1, 8), (4, 1)])
def test_a_vector_channel_against_the_gamma_distribution(tmp_path, tx, rx):
    snr_db = [0, 25, 60, 250]
    found = stbcsim.outage_probability(link(tmp_path, tx, rx), snr_db)
    assert_agrees(found, special.gammainc(tx * rx, threshold(tx, snr_db)))


@pytest.mark.parametrize("k_db", [0, 15])
def test_rician_against_the_noncentral_chi_square(tmp_path, k_db):
    snr_db, k = [0, 10, 40], 10 ** (k_db / 10)
    rician = link(tmp_path, 1, 2, channel_model="rician", k_factor_db=k_db)
    expected = stats.ncx2.cdf(2 * (k + 1) * threshold(1, snr_db), 4, 4 * k)
    assert_agrees(stbcsim.outage_probability(rician, snr_db), expected)


@pytest.mark.parametrize(
    ("settings", "powers"),
    [
        ({"tx_correlation": -0.9}, (1.9, 0.1)),
        ({"tx_correlation_matrix": [[1, 0.6j], [-0.6j, 1]]}, (1.6, 0.4)),
        ({"tx_gain_db": [7, -3]}, (2 / 1.1, 0.2 / 1.1)),
        ({"tx_correlation": 1.0}, (2, 1e-300)),
    ],
)
def test_two_unequal_branches_against_their_exponentials(tmp_path, settings, powers):
    snr_db, (a, b) = [15, 40, 90], powers
    t = threshold(2, snr_db)
    expected = (b * np.expm1(-t / b) - a * np.expm1(-t / a)) / (a - b)
    assert_agrees(stbcsim.outage_probability(link(tmp_path, 2, 1, **settings), snr_db), expected)


def wishart_outage(tx, rx, bits, snr_db):
    """The density of H's two eigenvalues, integrated over the region of outage."""
    gain, extra = 10 ** (snr_db / 10) / tx, max(tx, rx) - 2

    def below(u):
        x, most = math.expm1(u) / gain, math.expm1(bits * math.log(2) - u) / gain
        moments = [math.gamma(extra + n) * special.gammainc(extra + n, most) for n in (1, 2, 3)]
        return x**extra * math.exp(u - x) / gain * np.dot([x * x, -2 * x, 1], moments)

    area = integrate.quad(below, 0, bits * math.log(2), epsabs=0, limit=200)[0]
    return area / (2 * math.factorial(extra) * math.factorial(extra + 1))


@pytest.mark.parametrize(("tx", "rx", "levels"), [(2, 2, 2), (4, 2, 2), (2, 3, 16)])
def test_two_streams_against_the_wishart_density(tmp_path, tx, rx, levels):
    snr_db, bits = [25, 70], 2 * tx * math.log2(levels)
    found = stbcsim.outage_probability(link(tmp_path, tx, rx, levels), snr_db)
    assert_agrees(found, [wishart_outage(tx, rx, bits, db) for db in snr_db])


@pytest.mark.slow
def test_the_intervals_cover(tmp_path):
    """Each SNR is an estimate of its own, from 0.7 down to 1e-35."""
    snr_db = np.linspace(12, 60, 100)
    found = stbcsim.outage_probability(link(tmp_path, 4, 2), snr_db)
    errors = found.probability - [wishart_outage(4, 2, 8, db) for db in snr_db]
    assert np.count_nonzero(abs(errors) <= found.margin) >= 95 - 4 * math.sqrt(100 * 0.95 * 0.05)


def test_every_setting_at_once_against_counting(tmp_path):
    rng, count = np.random.default_rng(7), 100_000

    def gaussians(*shape):
        return rng.normal(size=(*shape, 2)) @ [1, 1j] / math.sqrt(2)

    left, right, sight = gaussians(3, 3), gaussians(3, 3), gaussians(3, 3)
    left /= np.linalg.norm(left, axis=1, keepdims=True)
    right /= np.linalg.norm(right, axis=0, keepdims=True)
    powers, k = np.array([1.5, 1, 0.5]), 2
    scattered = left @ gaussians(count, 3, 3) @ right
    h = (sight * math.sqrt(k / np.mean(abs(sight) ** 2)) + scattered) * np.sqrt(powers / (k + 1))
    share = np.mean(abs(np.linalg.det(np.eye(3) + 10 / 3 * h @ h.conj().swapaxes(1, 2))) < 2**6)
    settings = {
        "channel_model": "rician",
        "k_factor_db": 10 * math.log10(k),
        "tx_gain_db": 10 * np.log10(powers) + 4,
        "line_of_sight": sight,
        "rx_correlation_matrix": left @ left.conj().T,
        "tx_correlation_matrix": right.conj().T @ right,
    }
    found = stbcsim.outage_probability(link(tmp_path, 3, 3, **settings), 10)
    assert_agrees(found, share, math.sqrt(share * (1 - share) / count))


@pytest.mark.parametrize(
    "setting",
    [{"csi_error": 0.1}, {"doppler": 0.1}, {"pilots": 4}, {"shadowing": 4}]
    + [{"channel_model": model} for model in ("awgn", "nakagami")],
)
def test_other_channels_are_refused_by_name(tmp_path, setting):
    other, plain = load(tmp_path, curve(**setting), curve())
    message = f"no outage probability with {setting.get('channel_model', *setting)}:"
    with pytest.raises(stbcsim.InputError, match=message):
        stbcsim.chart([other], "fer", outage=True)
    with pytest.warns(UserWarning, match=message):
        chart = stbcsim.chart([other, plain], "fer", outage=True)
    assert [np.isfinite(series.outage).all() for series in chart.series] == [False, True]


def test_what_cannot_be_estimated_is_left_out_and_named(tmp_path):
    """The line of sight misses the one scattered direction, and alone carries the rate at 20 dB."""
    settings = {"channel_model": "rician", "k_factor_db": 6, "tx_correlation": -1.0}
    curves = load(tmp_path, curve([0.1, 0.01], columns={"snr_db": [5.0, 20]}, **settings))
    with pytest.warns(UserWarning, match="at an SNR of 20 dB is left out"):
        (series,) = stbcsim.chart(curves, "fer", outage=True).series
    assert np.isnan(series.outage).tolist() == [False, True]


def test_curves_of_one_channel_and_rate_share_a_line(tmp_path):
    def keys(*curves):
        legend = drawing(stbcsim.chart(load(tmp_path, *curves), "fer", outage=True)).legend
        return [text for text, _ in legend if text.startswith("outage")]

    same_rate = curve([0.1], code="alamouti", weights=ALAMOUTI, constellation=square_qam(4))
    assert keys(same_rate, curve()) == ["outage, 4 bit/use"]
    assert keys(curve(), curve(weights=ALAMOUTI)) == ["outage, 4 bit/use", "outage, 2 bit/use"]
    assert keys(curve(), curve(rx_antennas=1))[1] == "outage, 2×1, 4 bit/use"
    assert keys(curve(), curve(rx_correlation=0.5))[1] == "outage, Rx correlation 0.5"
