"""Floors of the channel, and of long differences, against separate programs; and their caveats."""

import csv
import json

import pytest
from conftest import ROOT, assert_agrees
from scipy.stats import norm

with (ROOT / "tests" / "data" / "deep-floors.csv").open(encoding="utf-8") as table:
    REFERENCE = list(csv.DictReader(table))


def sample(stbcsim, expected, precision):
    (row,) = stbcsim.simulate(
        """estimator = "rare-event"; code = "{code}"; modulation = "{modulation}";
        snr_db = {snr_db};
        channel = {{ csi_error = {csi_error}; doppler = {doppler}; }};""".format(**expected)
        + f"stop = {{ precision = {precision}; }};"
    )
    assert (row["status"], row["caveat"]) == ("precision", "")
    return row, float(expected["value"]), float(expected["standard_error"])


def rows_of(quantity, quick):
    for row in (row for row in REFERENCE if row["quantity"] == quantity):
        name = "-".join(row[key] for key in ("code", "snr_db", "csi_error", "doppler"))
        yield pytest.param(row, id=name, marks=() if quick(row) else pytest.mark.slow)


@pytest.mark.parametrize("expected", list(rows_of("ber", lambda row: True)))
def test_floors_of_a_wrong_estimate(stbcsim, expected):
    row, value, error = sample(stbcsim, expected, 0.05)
    assert_agrees(row, "ber", value, error)


@pytest.mark.parametrize(
    "expected",
    list(rows_of("union_ber", lambda row: (row["code"], row["snr_db"]) == ("3d-mimo", "45"))),
)
def test_union_bounds_at_16qam(stbcsim, expected):
    row, value, error = sample(stbcsim, expected, 0.05)
    # The bound takes all draws, so it is at least as precise as the BER.
    scale = row["union_ber"] / row["ber"]
    assert_agrees(row, "ber", value / scale, error / scale)


def test_inspect_sieves_for_the_least_determinant(stbcsim):
    found = json.loads(stbcsim("inspect", "djabba", "--modulation", "16qam", "--json").stdout)
    assert 0 < found["min_det"] <= 1.3138e-4 * (1 + 5e-5)  # as far as that figure is printed


def test_auto_explain_and_check_reach_a_floor(stbcsim):
    text = """code = golden; modulation = qpsk; snr_db = [10, 60, 90];
    channel = { csi_error = 1e-5 };
              stop = { precision = 0.1 };"""
    counted, *floor = stbcsim.simulate(text + "estimator = auto;")
    assert [row["estimator"] for row in (counted, *floor)] == ["monte-carlo", *2 * ["rare-event"]]
    assert 1e-18 < floor[1]["ber"] < floor[0]["ber"] < 3 * floor[1]["ber"]
    assert "draws" in stbcsim("explain", "results.h5").stdout

    # Counting to 10% would take some 400 to 800 errors.
    lines = stbcsim("check", stbcsim.campaign(text), "--trial-time", 2).stdout.splitlines()
    (cells,) = (line.split() for line in lines if line.split()[:1] == ["90"])
    assert cells[-1] == "extrapolated" and 100 < float(cells[2]) * floor[1]["fer"] < 2000


VBLAST = "code = vblast; modulation = qpsk; stop = { max_frames = 1e5 };"
JAFARKHANI = "code = jafarkhani; modulation = qpsk; rx_antennas = 1; estimator = rare-event;"


@pytest.mark.parametrize(
    ("text", "caveats"),
    [
        (
            VBLAST + "snr_db = [110, 150]; channel = { tx_gain_db = [0, -140] };",
            ["", "beyond single precision"],
        ),
        (VBLAST + "snr_db = 150; channel = { csi_error = 0.01 };", [""]),
        (VBLAST + "snr_db = 150;", [""]),
        (JAFARKHANI + "snr_db = [140, 170, 250];", ["", *2 * ["beyond double precision"]]),
        pytest.param(
            "code = ifs; modulation = 16qam; estimator = rare-event; snr_db = 75;"
            "stop = { max_frames = 1e7 };",
            ["partial search"],
            marks=pytest.mark.slow,
        ),
    ],
)
def test_caveats(stbcsim, text, caveats):
    assert [row["caveat"] for row in stbcsim.simulate(text)] == caveats
    assert all(
        f"{caveat}: " in stbcsim("show", "results.h5").stdout for caveat in caveats if caveat
    )


def test_sampling_is_right_as_far_as_it_has_no_caveat(stbcsim):
    """A separate sampler gave 7.49987e-21 at 100 dB, and the diversity is 2."""
    (row,) = stbcsim.simulate(JAFARKHANI + "snr_db = 140; stop = { precision = 0.02 };")
    assert_agrees(row, "ber", 7.49987e-29)


def test_the_ser_interval_covers(stbcsim):
    """With QPSK on one antenna without fading, SER = 2q - q^2. Of 200 points, 190 should cover."""
    rows = stbcsim.simulate(
        "code = { name = vblast; tx_antennas = 4 }; rx_antennas = 4; channel = awgn;"
        "modulation = qpsk; snr_db = { from = 0; to = 7.96; step = 0.04 };"
    )
    truths = [1 - norm.cdf(10 ** (row["snr_db"] / 20)) ** 2 for row in rows]
    covered = sum(row["ser_low"] <= ser <= row["ser_high"] for row, ser in zip(rows, truths))
    assert len(rows) == 200 and 178 <= covered < 200
