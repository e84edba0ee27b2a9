"""AWGN, pilots, correlation matrices and lines of sight, against closed forms."""

import h5py
import numpy as np
import pytest
from conftest import assert_agrees
from scipy.stats import norm

BOTH = 'estimator = ["monte-carlo", "rare-event"]; stop = { precision = 0.04 };'
ALAMOUTI = "code = alamouti; modulation = qpsk; "


def alamouti_ber(snr_db, mean, covariance):
    """Craig's form of E Q(sqrt(SNR |h|^2 / 2)), for the stacked Gaussian entries h of H."""
    angles = (np.arange(400) + 0.5) * np.pi / 800
    powers, modes = np.linalg.eigh(covariance)
    sights = np.abs(modes.conj().T @ mean) ** 2
    s = 10 ** (snr_db / 10) / 4 / np.sin(angles)[:, None] ** 2
    return np.mean(np.prod(np.exp(-s * sights / (1 + s * powers)) / (1 + s * powers), axis=1)) / 2


@pytest.mark.parametrize(
    ("antennas", "gain"),
    [
        ("code = { name = vblast; tx_antennas = 1 }; rx_antennas = 1;", 1),
        ("code = { name = vblast; tx_antennas = 1 }; rx_antennas = 2;", 2),
        ("code = vblast; rx_antennas = 2;", 1),
        ("code = alamouti; rx_antennas = 1;", 1),
    ],
)
def test_awgn(stbcsim, antennas, gain):
    for row in stbcsim.simulate(f"{antennas} {BOTH} modulation = qpsk; channel = awgn; snr_db = 7"):
        assert_agrees(row, "ber", norm.sf(np.sqrt(gain * 10**0.7)))


def test_awgn_is_sampled_far_down(stbcsim):
    (row,) = stbcsim.simulate(f"{ALAMOUTI} channel = awgn; snr_db = 20; estimator = auto;")
    assert_agrees(row, "ber", norm.sf(np.sqrt(200)))


def test_a_floor_without_fading(stbcsim):
    """Without noise, BPSK errs where the estimate's real part is negative."""
    (row,) = stbcsim.simulate(
        "code = { name = vblast; tx_antennas = 1 }; rx_antennas = 1; modulation = bpsk;"
        "channel = { model = awgn; csi_error = 0.02 }; snr_db = 120; estimator = auto;"
    )
    assert_agrees(row, "ber", norm.sf(10))


def test_complex_correlations_and_a_line_of_sight(stbcsim):
    """Their phases matter only against each other, so this fixes the convention."""
    rows = stbcsim.simulate(
        f"""{ALAMOUTI} {BOTH} snr_db = 8;
        channel = {{ model = rician; k_factor_db = 0; tx_correlation = "0.9j";
                     rx_correlation = "[1, 0.6-0.6j; 0.6+0.6j, 1]";
                     line_of_sight = "3 * [1, 1j; 1j, -1]"; }};"""
    )
    transmit, receive = (
        np.array([[1, 0.9j], [-0.9j, 1]]),
        np.array([[1, 0.6 - 0.6j], [0.6 + 0.6j, 1]]),
    )
    mean = np.array([1, 1j, 1j, -1]) / np.sqrt(2)
    for row in rows:
        assert_agrees(row, "ber", alamouti_ber(8, mean, np.kron(receive, transmit.T) / 2))
    with h5py.File(stbcsim.folder / "results.h5") as file:
        curve = next(iter(file["curves"].values()))
        assert np.array_equal(curve.attrs["tx_correlation_matrix"], transmit)


def test_a_matrix_is_the_same_link_as_its_coefficient(stbcsim):
    text = (
        ALAMOUTI + "snr_db = 10; stop = { max_frames = 20000 }; channel = { tx_correlation = %s }"
    )
    stbcsim.simulate(text % "0.6")
    (row,) = stbcsim.simulate(text % "((1, 0.6), (0.6, 1))")
    assert (row["frame_errors"], row["listed"]) == (151, 1)


def test_matrices_are_swept_resumed_merged_and_sent_to_ranks(stbcsim):
    text = (
        ALAMOUTI
        + """snr_db = 10; stop = { max_frames = %d };
        channel = { model = rician; line_of_sight = ("[1 1; 1 -1]", "[1 0; 0 0]"); pilots = [2, 4];
                    rx_correlation = (0.5, "0.5j"); };"""
    )
    stbcsim.simulate(text % 1000)
    stbcsim.simulate(text % 5000, ranks=2)
    stbcsim.simulate(text % 5000, output="whole.h5")
    stbcsim("merge", "-o", "merged.h5", "results.h5", "whole.h5")
    assert stbcsim.counts("merged.h5") == stbcsim.counts("whole.h5")
    assert len(set(stbcsim.counts("merged.h5").values())) == 8


def test_pilots_follow_the_snr(stbcsim):
    """BPSK on one antenna errs with probability (1 - r) / 2, where r correlates h and y."""
    rows = stbcsim.simulate(
        f"code = {{ name = vblast; tx_antennas = 1 }}; rx_antennas = 1; modulation = bpsk; {BOTH}"
        "snr_db = [5, 20]; channel = { pilots = 2 };"
    )
    for row in rows:
        noise = 10 ** (-row["snr_db"] / 10)
        assert_agrees(row, "ber", (1 - ((1 + noise) * (1 + noise / 2)) ** -0.5) / 2)


def test_pilots_are_shared_among_the_antennas(stbcsim):
    by_pilots, by_variance = stbcsim.simulate(
        ALAMOUTI + "snr_db = 10; stop = { max_frames = 20000 };"
        "channel = ({ pilots = 5 }, { csi_error = 0.04 });"
    )
    assert by_pilots["bit_errors"] == by_variance["bit_errors"] > 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("code = liu; channel = awgn", "4 transmit and 2 receive"),
        ("code = liu; channel = { pilots = 3 }", "each of the 4 transmit"),
        ("code = liu; channel = { pilots = 4.5 }", "whole number"),
        ("code = golden; channel = { model = awgn; doppler = 0.1 }", "doppler has no effect"),
        ("code = golden; channel = { line_of_sight = '[1 0; 0 1]' }", "no effect on rayleigh"),
        ("code = liu; channel = { model = rician; line_of_sight = '[1 0; 0 1]' }", "is 2 x 2"),
        ("code = golden; channel = { model = awgn; line_of_sight = '[0 0; 0 0]' }", "in size"),
        ("code = liu; channel = { tx_correlation = '[1 0.5; 0.5 1]' }", "4 tx antennas"),
        ("code = golden; channel = { tx_correlation = '[1 0.5j; 0.5j 1]' }", "conjugate"),
        ("code = golden; channel = { tx_correlation = '[2 0.5; 0.5 1]' }", "diagonal"),
        ("code = golden; channel = { tx_correlation = '1+j' }", "at most 1"),
        (
            "code = golden; rx_antennas = 3;"
            "channel = { rx_correlation = '[1 .9 0; .9 1 .9; 0 .9 1]' }",
            "semidefinite",
        ),
        ("code = vblast; rx_antennas = 1; channel = awgn; estimator = rare-event", "tie"),
    ],
)
def test_refusals(stbcsim, text, cause):
    path = stbcsim.campaign(f"modulation = qpsk; snr_db = 10; {text};")
    assert cause in stbcsim("check", path, "--no-trial", status=2).stderr
