"""Counted error rates against a separate simulator, and against closed forms."""

import csv
import math

import pytest
from conftest import COUNTS, ROOT, assert_agrees
from scipy import integrate, special

with (ROOT / "tests" / "data" / "error-rates.csv").open(encoding="utf-8") as table:
    BRUTE_FORCE = [row for row in csv.DictReader(table) if row["method"] == "brute-force"]


@pytest.mark.parametrize("errors", [1500, pytest.param(40000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("code", sorted({row["code"] for row in BRUTE_FORCE}))
def test_the_reference_rates(stbcsim, code, errors):
    expected = [row for row in BRUTE_FORCE if row["code"] == code]
    curves = ", ".join(
        f'{{ label = "{i}"; modulation = "{row["modulation"]}";'
        f" rx_antennas = {row['rx_antennas']}; snr_db = {row['snr_db']}; }}"
        for i, row in enumerate(expected)
    )
    rows = stbcsim.simulate(
        f'code = "{code}"; curves = ({curves}); stop = {{ frame_errors = {errors}; }};'
    )
    assert len(rows) == len(expected)
    for row in rows:
        reference = expected[int(row["label"])]
        for rate in ("ber", "fer"):
            assert_agrees(row, rate, float(reference[rate]), float(reference[f"{rate}_se"]))


def faded_q(powers, means=(), end=math.pi / 2):
    """The mean of Q(sqrt(2 |h|^2)) by Craig's formula, where the independent entries of h have
    these variances and squared means."""

    def generating(angle):
        s = 1 / math.sin(angle) ** 2
        sight = sum(m * s / (1 + p * s) for p, m in zip(powers, means, strict=False))
        return math.exp(-sight) / math.prod(1 + p * s for p in powers)

    return integrate.quad(generating, 0, end)[0] / math.pi


def sign_error(correlation):
    """How often Re(a conj(b)) is negative, for complex Gaussians with this correlation."""
    return (1 - correlation) / 2


ALAMOUTI = 'code = "alamouti"; modulation = "qpsk"; snr_db = 10;'
BRANCH = 10 / 4  # Alamouti with QPSK is BPSK on 2 Nr branches, each of SNR / 4
SINGLE = 'code = { name = "vblast"; tx_antennas = 1; }; rx_antennas = 1; snr_db = 20;'
TWO_SLOTS = 'code = { name = "two"; matrix = (("s1", "s2")); }; rx_antennas = 1; snr_db = 30;'

CLOSED_FORMS = {
    "alamouti": (ALAMOUTI, 1.03867e-3),
    "alamouti, one antenna": (f"{ALAMOUTI} rx_antennas = 1;", faded_q([BRANCH] * 2)),
    "alamouti, eight antennas": (
        'code = "alamouti"; modulation = "qpsk"; snr_db = 0; rx_antennas = 8;',
        faded_q([1 / 4] * 16),
    ),
    "rician": (
        f'{ALAMOUTI} rx_antennas = 1; channel = {{ model = "rician"; k_factor_db = 10; }};',
        faded_q([BRANCH / 11] * 2, [BRANCH * 10 / 11] * 2),
    ),
    "correlation": (
        f"{ALAMOUTI} channel = {{ tx_correlation = 0.9; rx_correlation = 0.5; }};",
        faded_q([BRANCH * tx * rx for tx in (1.9, 0.1) for rx in (1.5, 0.5)]),
    ),
    "unequal gains": (
        f"{ALAMOUTI} channel = {{ tx_gain_db = [0, -10]; }};",
        faded_q([BRANCH * 2 / 1.1, BRANCH * 0.2 / 1.1] * 2),
    ),
    "estimation error": (
        f'{SINGLE} modulation = "bpsk"; channel = {{ csi_error = 0.05; }};',
        sign_error(1 / math.sqrt(1.05 * 1.01)),
    ),
    "doppler": (
        f'{TWO_SLOTS} modulation = "bpsk"; channel = {{ doppler = 0.05; }};',
        sign_error(math.sqrt((1 + special.j0(0.1 * math.pi)) / 2 / 1.001)),
    ),
    "16-QAM": (
        f'{SINGLE} modulation = "16qam";',
        (3 * faded_q([10]) + 2 * faded_q([90]) - faded_q([250])) / 4,
    ),
    "zero forcing": (
        'code = "vblast"; modulation = "qpsk"; decoder = "zf"; rx_antennas = 3; snr_db = 10;',
        faded_q([BRANCH] * 2),
    ),
}


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(stbcsim, name):
    text, ber = CLOSED_FORMS[name]
    (row,) = stbcsim.simulate(f"{text} stop = {{ frame_errors = 20000; }};")
    assert_agrees(row, "ber", ber)


def test_the_symbol_error_rate_of_8psk(stbcsim):
    (row,) = stbcsim.simulate(f'{SINGLE} modulation = "8psk"; stop = {{ frame_errors = 20000; }};')
    assert row["ser"] == row["fer"]
    assert_agrees(row, "fer", faded_q([100 * math.sin(math.pi / 8) ** 2], end=7 * math.pi / 8))


def test_every_ml_decoder_gives_the_same_counts(stbcsim):
    rows = stbcsim.simulate(
        'code = "golden"; modulation = "qpsk"; snr_db = 8; stop = { max_frames = 5000; };'
        'decoder = ["fast", "conditional", "sphere", "exhaustive", "mmse", "zf"];'
    )
    by_decoder = {row["decoder"]: row for row in rows}
    ml = {tuple(row[column] for column in COUNTS) for row in rows[:4]}
    assert len(ml) == 1
    assert 0 < by_decoder["fast"]["fer"] < by_decoder["mmse"]["fer"] < by_decoder["zf"]["fer"]
