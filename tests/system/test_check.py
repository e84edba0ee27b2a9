"""`stbcsim check`, and the campaigns that we ship or print."""

import re
import resource
from math import comb, sqrt

import pytest
from conftest import ROOT

ALAMOUTI = 'code = "alamouti"; modulation = "qpsk";'
POINT = re.compile(r"^ +(\S+) +\S+ +(\S+) +(\S+)  ([a-z_ ]+)$", re.MULTILINE)


def forecast(stbcsim, text, *arguments):
    """{SNR: (frames, basis)} and the whole output."""
    output = stbcsim("check", stbcsim.campaign(text), *arguments).stdout
    rows = [row for row in POINT.findall(output) if row[0] != "SNR/dB"]
    return {float(snr): (frames, basis) for snr, frames, _, basis in rows}, output


def alamouti_ber(snr_db):
    gain = 10 ** (snr_db / 10) / 4
    p = (1 - sqrt(gain / (1 + gain))) / 2
    return p**4 * sum(comb(3 + k, k) * (1 - p) ** k for k in range(4))


def documented_campaigns():
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]:
        blocks = re.findall(r"^ *```cfg\n(.*?)^ *```", page.read_text(), re.MULTILINE | re.DOTALL)
        for number, block in enumerate(blocks, 1):
            yield pytest.param(block, id=f"{page.name}-{number}")


@pytest.mark.parametrize("text", list(documented_campaigns()))
def test_every_campaign_in_the_manual_is_valid(stbcsim, text):
    stbcsim("check", "--no-trial", stbcsim.campaign(text))


@pytest.mark.parametrize("path", sorted(ROOT.glob("configs/**/*.cfg")), ids=lambda path: path.name)
def test_every_shipped_campaign_is_valid_and_gets_an_estimate(stbcsim, path):
    assert "core-hours" in stbcsim("check", "--trial-time", "0.2s", path).stdout
    assert list(stbcsim.folder.iterdir()) == []


def test_set_and_seed_are_applied(stbcsim):
    options = ("--seed", 2**64 - 1, "--set", "ebn0_db=0,1,2", "--set", "rx_antennas=[1, 2]")
    _, output = forecast(stbcsim, ALAMOUTI + "snr_db = 5;", *options)
    assert f"2 curves, 6 points, seed {2**64 - 1}, output campaign.h5" in output
    assert "alamouti qpsk rx=1\n" in output


def test_frames_are_forecast_also_where_the_trial_sees_no_error(stbcsim):
    points, _ = forecast(stbcsim, ALAMOUTI + "snr_db = [10, 40]; stop = { frame_errors = 1000; };")
    assert [basis for _, basis in points.values()] == ["trial", "extrapolated"]
    for snr_db, (frames, _) in points.items():
        needed = 1000 / (4 * alamouti_ber(snr_db))  # four bits, which rarely fail together
        assert needed / 2 < float(frames) < needed * 2


def test_without_a_union_bound_the_slope_is_continued(stbcsim):
    text = 'code = "vblast"; modulation = "qpsk"; decoder = "zf"; snr_db = [15, 25, 80];'
    points, _ = forecast(stbcsim, text + "stop = { frame_errors = 100; };")
    assert points[80][1] == "extrapolated"
    expected = float(points[25][0]) * 10**5.5  # diversity 1: a decade per 10 dB
    assert expected / 30 < float(points[80][0]) < expected * 30


@pytest.mark.parametrize(
    ("stop", "basis", "total"),
    [
        ("max_frames = 1e12", "max_frames", "about"),
        ("frame_errors = 1; max_frames = 1e12", "at most", "at most"),
        ("frame_errors = 1", "at least", "at least"),
    ],
)
def test_a_point_that_nothing_predicts_is_given_as_a_bound(stbcsim, stop, basis, total):
    text = ALAMOUTI + f'decoder = "zf"; snr_db = 60; stop = {{ {stop}; }};'
    points, output = forecast(stbcsim, text)
    assert points[60][1] == basis
    assert (float(points[60][0]) == 1e12) == ("max_frames" in stop)
    assert f"Estimate: {total} " in output


def test_large_campaigns_are_sampled(stbcsim):
    text = ALAMOUTI + "snr_db = { from = 0; to = 5; step = 0.1; }; stop = { frame_errors = 1e4; };"
    points, _ = forecast(stbcsim, text)
    assert sum(basis == "interpolated" for _, basis in points.values()) == 51 - 16
    assert 1e4 < float(points[0.1][0]) < float(points[4.9][0])

    text = ALAMOUTI + "snr_db = 0; channel = { csi_error = { from = 1; to = 100; step = 1; }; };"
    _, output = forecast(stbcsim, text)
    assert "Estimate: very roughly" in output
    assert f"not tried ({100 - 48} points, 52% of the time)" in output


def test_points_past_min_ber_cost_nothing(stbcsim):
    text = ALAMOUTI + "snr_db = [0, 10, 20, 30]; stop = { min_ber = 1e-2; };"
    points, _ = forecast(stbcsim, text)
    assert [basis for _, basis in points.values()] == ["trial", "trial", "skipped", "skipped"]


def test_a_frame_that_takes_hours_does_not_hold_up_the_trial(stbcsim):
    path = stbcsim.campaign('code = "3d-mimo"; modulation = "256qam"; snr_db = 0;')
    done = stbcsim(
        *("check", path, "--set", "decoder=conditional", "--trial-time", "0.3s"),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (5, 5)),
    )
    assert "Estimate: at least" in done.stdout
