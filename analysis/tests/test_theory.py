import numpy as np
import pytest
import stbcsim
from stbcsim.theory import final_slope
from synthetic import ALAMOUTI, VBLAST, curve, load, square_qam

ONE_ANTENNA = np.array([[[1]], [[1j]]])


def closed_form(folder, snr_db, **content):
    return stbcsim.closed_form_ber(load(folder, curve(**content))[0], snr_db)


def test_alamouti_qpsk_at_any_scale(tmp_path):
    ber = closed_form(tmp_path, [10, 40], weights=3 * ALAMOUTI, constellation=square_qam(2) / 7)
    np.testing.assert_allclose(ber, [1.03867e-3, 3.49496e-15], rtol=1e-5)


def test_bpsk_on_one_antenna_keeps_its_digits_at_high_snr(tmp_path):
    content = {"weights": ONE_ANTENNA, "constellation": [-1 + 0j, 1], "rx_antennas": 1}
    ber = closed_form(tmp_path, [0, 200], **content)
    np.testing.assert_allclose(ber, [(1 - 0.5**0.5) / 2, 0.25e-20], rtol=1e-12)


@pytest.mark.parametrize(
    ("weights", "rx", "gain"),
    [(ONE_ANTENNA, 1, 1), (ALAMOUTI, 1, 1), (ALAMOUTI, 2, 2), (VBLAST, 2, 1)],
)
def test_qpsk_without_fading(tmp_path, weights, rx, gain):
    """Q(sqrt(SNR x gain)), which is Q(3) and Q(10) here."""
    snr_db = 10 * np.log10(np.array([9, 100]) / gain)
    ber = closed_form(tmp_path, snr_db, weights=weights, rx_antennas=rx, channel_model="awgn")
    np.testing.assert_allclose(ber, [1.349898e-3, 7.619853e-24], rtol=1e-6)


@pytest.mark.parametrize(("levels", "snr_db"), [(4, 0), (4, 14), (8, 5), (16, 20)])
def test_square_qam_against_a_direct_simulation(tmp_path, levels, snr_db):
    rng, count, points = np.random.default_rng(levels), 20000, square_qam(levels)
    fading, noise = rng.normal(size=(2, count, 2)) @ [1, 1j] / np.sqrt(2)
    noise *= np.sqrt(np.mean(abs(points) ** 2) / 10 ** (snr_db / 10))
    sent = rng.integers(points.size, size=count)
    decided = abs((points[sent] + noise / fading)[:, None] - points).argmin(axis=1)
    wrong = np.unpackbits((sent ^ decided).astype(np.uint8)[:, None], axis=1).sum(axis=1)
    shares = wrong / np.log2(points.size)
    ber = closed_form(tmp_path, snr_db, weights=ONE_ANTENNA, constellation=points, rx_antennas=1)
    assert abs(ber - shares.mean()) < 4 * shares.std() / np.sqrt(count)


@pytest.mark.parametrize(
    "change",
    [
        {"weights": VBLAST},
        {"weights": ALAMOUTI * np.array([[1], [2]])},
        {"constellation": square_qam(2)[[0, 1, 3, 2]]},
        {"constellation": square_qam(4) * np.exp(0.1j)},
        {"constellation": np.exp(2j * np.pi * np.arange(8) / 8)},
        {"constellation": [0j, 1]},
        {"channel_model": "rician"},
        {"tx_gain_db": [0, -3]},
        {"pilots": 2},
        {"pilots": 2, "channel_model": "awgn"},
        {"weights": VBLAST, "channel_model": "awgn", "rx_antennas": 1},
        {"rx_correlation_matrix": [[1, 0.5j], [-0.5j, 1]]},
        *({key: 0.1} for key in ("tx_correlation", "rx_correlation", "csi_error", "doppler")),
    ],
)
def test_no_closed_form_where_it_does_not_hold(tmp_path, change):
    assert closed_form(tmp_path, [10], **{"weights": ALAMOUTI, **change}) is None


def test_the_slope_tends_to_the_diversity_order(tmp_path):
    snr_db = np.arange(0.0, 61)
    ber = closed_form(tmp_path, snr_db, weights=ALAMOUTI, rx_antennas=3)
    assert final_slope(snr_db, ber) == pytest.approx(6, abs=1e-3)
    assert final_slope(snr_db[:2], np.array([np.nan, 0.1])) is None
