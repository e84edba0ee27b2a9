"""Sampled error rates against a separate simulator, counting, and the weakest known differences."""

import csv
import json
import math

import h5py
import numpy as np
import pytest
from conftest import ROOT, assert_agrees

with (ROOT / "tests" / "data" / "error-rates.csv").open(encoding="utf-8") as table:
    REFERENCE = list(csv.DictReader(table))

TABLE_ONE = ("liu", "djabba", "srinath-rajan", "3d-mimo", "ifs", "bhv")
SAMPLED = 'estimator = "rare-event";'


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def assert_matches_reference(stbcsim, code, modulation, precision, keep):
    expected = {
        float(row["snr_db"]): row
        for row in REFERENCE
        if (row["code"], row["modulation"], row["rx_antennas"]) == (code, modulation, "2")
        and keep(row)
    }
    rows = stbcsim.simulate(
        f'{SAMPLED} code = "{code}"; modulation = "{modulation}"; snr_db = {list(expected)};'
        f"stop = {{ precision = {precision}; }};"
    )
    assert len(rows) == len(expected) > 0
    for row in rows:
        assert (row["estimator"], row["status"]) == ("rare-event", "precision")
        assert row["ber"] <= row["union_ber"]
        reference = expected[row["snr_db"]]
        for rate in ("ber", "fer"):
            assert_agrees(row, rate, float(reference[rate]), float(reference[f"{rate}_se"]))


@pytest.mark.parametrize(
    ("code", "modulation", "precision"),
    [slow("liu", "16qam", 0.03)]
    + [(code, "qpsk", 0.05) for code in TABLE_ONE]
    + [slow(code, "qpsk", 0.02) for code in TABLE_ONE],
)
def test_the_sampled_reference_rates(stbcsim, code, modulation, precision):
    assert_matches_reference(
        stbcsim, code, modulation, precision, lambda row: row["method"] == "rare-event"
    )


@pytest.mark.slow
@pytest.mark.parametrize(("modulation", "snr_db"), [("qpsk", "14"), ("16qam", "22")])
@pytest.mark.parametrize("code", TABLE_ONE)
def test_sampling_agrees_with_brute_force(stbcsim, code, modulation, snr_db):
    assert_matches_reference(stbcsim, code, modulation, 0.04, lambda row: row["snr_db"] == snr_db)


@pytest.mark.parametrize(
    "channel",
    [
        slow('model = "rician"; k_factor_db = 6;'),
        slow("tx_correlation = 0.7; rx_correlation = 0.5;"),
        slow("tx_gain_db = [0, 0, -15, -15];"),
        'model = "rician"; k_factor_db = 3; tx_correlation = 0.3; rx_correlation = 0.6;'
        " tx_gain_db = [0, 0, -6, -6];",
    ],
)
def test_sampling_agrees_with_counting_on_other_channels(stbcsim, channel):
    counted, sampled = stbcsim.simulate(
        f'code = "3d-mimo"; modulation = "qpsk"; snr_db = 15; channel = {{ {channel} }};'
        f'curves = ({{ label = "counted"; }}, {{ label = "sampled"; {SAMPLED} }});'
        "stop = { precision = 0.06; };"
    )
    for rate in ("ber", "fer"):
        error = (counted[f"{rate}_high"] - counted[f"{rate}_low"]) / (2 * 1.96)
        assert_agrees(sampled, rate, counted[rate], error)


def pairwise_fer(weights, difference, snr_db):
    """What one 16-QAM difference and its opposite add to the union bound, with 2 antennas."""
    reals = np.column_stack([np.real(difference), np.imag(difference)]).ravel()
    noise = 5 * np.sum(np.abs(weights) ** 2) / (weights.shape[2] * 10 ** (snr_db / 10))
    gains = np.linalg.svd(np.tensordot(reals, weights, 1), compute_uv=False) ** 2 / (4 * noise)
    angles = (np.arange(500) + 0.5) * math.pi / 1000
    tail = np.mean(np.prod(1 + gains / np.sin(angles)[:, None] ** 2, axis=1) ** -2.0) / 2
    return 2 * np.prod(1 - np.abs(reals) / 8) * tail


@pytest.mark.parametrize(
    ("code", "witness"),
    [("ifs", [0, 0, 2j, -6 - 2j, -4, -2, 0, 0]), slow("3d-mimo", [0, 0, 0, 6, -4 - 4j, 4j, 0, 0])],
)
def test_the_weakest_16qam_differences_are_drawn(stbcsim, code, witness):
    (row,) = stbcsim.simulate(
        f'{SAMPLED} code = "{code}"; modulation = "16qam"; snr_db = 50;'
        "stop = { max_frames = 2e6; };"
    )
    with h5py.File(stbcsim.folder / "results.h5") as file:
        (curve,) = file["curves"].values()
        assert row["fer"] > pairwise_fer(curve["weights"][:], witness, 50)

    # The rest of the sum alone would pass that, so look for the witness's determinant too.
    if code == "3d-mimo":
        assert " 9.876" in stbcsim("explain", "results.h5", "--top", 30).stdout


def test_auto_gives_one_whole_curve_on_any_number_of_ranks(stbcsim):
    text = (
        'code = "golden"; modulation = "qpsk"; estimator = "auto"; snr_db = [5, 15, 30, 50];'
        "stop = { precision = 0.05; };"
    )
    alone = stbcsim.simulate(text, output="alone.h5")
    assert [row["estimator"] for row in alone] == 2 * ["monte-carlo"] + 2 * ["rare-event"]
    assert alone[0]["ber"] > 1e-1 and 0 < alone[-1]["ber"] < 1e-15
    assert alone[-1]["effective_samples"] > 1000 and alone[-1]["largest_share"] < 0.01

    together = stbcsim.simulate(text, output="together.h5", ranks=3)
    for one, other in zip(alone, together):
        del one["cpu_seconds"], other["cpu_seconds"]
        assert json.dumps(one) == json.dumps(other)

    stbcsim.simulate(text, "--seed", 2, output="other.h5")
    stbcsim("merge", "-o", "pooled.h5", "alone.h5", "other.h5")
    pooled, other = stbcsim.rows("pooled.h5")[-1], stbcsim.rows("other.h5")[-1]
    assert pooled["frames"] == alone[-1]["frames"] + other["frames"]
    errors = sum(row["ber"] * row["frames"] for row in (alone[-1], other))
    assert pooled["ber"] == pytest.approx(errors / pooled["frames"], rel=1e-12, abs=0)


def test_too_few_draws_are_unreliable(stbcsim):
    (row,) = stbcsim.simulate(
        f'{SAMPLED} code = "golden"; modulation = "qpsk"; snr_db = 30;'
        "stop = { max_frames = 500; };"
    )
    assert row["status"] == "unreliable"


@pytest.mark.parametrize(
    ("code", "modulation", "estimator", "marked"),
    [
        ("liu", "16qam", "rare-event", True),
        ("liu", "16qam", "monte-carlo", False),
        ("liu", "qpsk", "rare-event", False),
        ("golden", "16qam", "rare-event", False),
    ],
)
def test_table_warns_of_a_partial_search(stbcsim, code, modulation, estimator, marked):
    stbcsim.simulate(
        f'code = "{code}"; modulation = "{modulation}"; estimator = "{estimator}"; snr_db = 30;'
        "stop = { max_frames = 500; };",
        output="short.h5",
    )
    table = stbcsim("show", "short.h5").stdout
    assert (", partial search" in table) == marked
    assert ("partial search: " in table) == marked


def test_short_seeds_are_reliable_together(stbcsim):
    text = (
        f"{SAMPLED} code = alamouti; modulation = qpsk; snr_db = 30; stop = {{ max_frames = 3000 }}"
    )
    for seed in range(4):
        (row,) = stbcsim.simulate(text, "--seed", seed, output=f"{seed}.h5")
        assert row["status"] == "unreliable"
    stbcsim("merge", "-o", "all.h5", *(f"{seed}.h5" for seed in range(4)))
    assert stbcsim.rows("all.h5")[0]["status"] == "max_frames"


def test_a_rank_deficient_code_keeps_its_slope(stbcsim):
    """Its errors come from channels that are singular to many digits."""
    low, high = stbcsim.simulate(
        f"{SAMPLED} code = jafarkhani; modulation = qpsk; rx_antennas = 1; snr_db = [50, 130];"
        "stop = { precision = 0.05; };"
    )
    scale = 10 ** (-2 * 80 / 10)
    assert_agrees(high, "ber", scale * low["ber"], scale * low["ber"] * 0.05 / 1.96)


def test_tied_codewords_are_not_sampled(stbcsim):
    text = f"{SAMPLED} code = vblast; modulation = qpsk; snr_db = 20;"
    path = stbcsim.campaign(text + "channel = { tx_correlation = -1; };")
    assert "tie" in stbcsim("check", path, status=2).stderr


def test_a_point_without_errors_does_not_end_an_auto_curve(stbcsim):
    rows = stbcsim.simulate(
        "code = alamouti; modulation = qpsk; snr_db = [20, 30]; estimator = auto;"
        "stop = { max_frames = 8; min_ber = 1e-15; };"
    )
    assert rows[0]["frame_errors"] == 0 and rows[1]["frames"] == 8


def test_scores_in_another_unit_are_not_extended(stbcsim):
    text = f"{SAMPLED} code = alamouti; modulation = qpsk; snr_db = 30;"
    stbcsim.simulate(text + "stop = { max_frames = 1000 }")
    with h5py.File(stbcsim.folder / "results.h5", "r+") as file:
        tallies = file["curves/alamouti qpsk/tallies"]
        tallies["score_unit"] = 4 * tallies["score_unit"]
    path = stbcsim.campaign(text + "stop = { max_frames = 2000 }")
    assert "scored in another way" in stbcsim("run", path, "-o", "results.h5", status=1).stderr
    assert stbcsim.rows("results.h5")[0]["frames"] == 1000
