"""Coded links: against other simulators, closed forms, and through every command."""

import csv
import math
import os
import subprocess
import sys

import h5py
import numpy as np
import pytest
from conftest import ROOT, assert_agrees

with (ROOT / "tests" / "data" / "coded.csv").open(encoding="utf-8") as table:
    REFERENCE = [row for row in csv.DictReader(table) if row["decoding"] == "flooding-spa"]

ONE_ANTENNA = "code = { name = vblast; tx_antennas = 1 };"
NR = "outer_code = { name = nr; k = 512; n = 1024 };"
EXACT = 'algorithm = "sum-product"; schedule = "flooding";'


def block_error_rate(reference):
    rate = int(reference["block_errors"]) / int(reference["blocks"])
    return rate, math.sqrt(rate * (1 - rate) / int(reference["blocks"]))


def simulate(stbcsim, reference, decoding, errors, extra_db=0.0):
    code = ONE_ANTENNA if reference["code"] == "none" else f"code = {reference['code']};"
    (row,) = stbcsim.simulate(
        """rx_antennas = {rx_antennas}; modulation = {modulation}; channel = {channel};
        outer_code = {{ name = "{outer_code}"; k = {k}; n = {n}; {0} }};""".format(
            decoding, **reference
        )
        + f"{code} snr_db = {float(reference['snr_db']) + extra_db};"
        + f"stop = {{ frame_errors = {errors}; max_frames = 50000 }};"
    )
    return row


def cases(rows, is_quick):
    return [
        pytest.param(
            row,
            id=f"{row['code']}-{row['outer_code']}-{row['snr_db']}",
            marks=() if is_quick(row) else pytest.mark.slow,
        )
        for row in rows
    ]


@pytest.mark.parametrize("reference", cases(REFERENCE, lambda row: int(row["block_errors"]) > 400))
def test_the_reference_rates(stbcsim, reference):
    errors = 400 if reference["outer_code"] == "nr" else 60
    row = simulate(stbcsim, reference, f"{EXACT} iterations = {reference['iterations']};", errors)
    assert_agrees(row, "fer", *block_error_rate(reference))
    assert row["ebn0_db"] == pytest.approx(float(reference["ebn0_db"]), abs=1e-3)


@pytest.mark.parametrize(
    "reference",
    cases(
        [row for row in REFERENCE if 0.004 < block_error_rate(row)[0] < 0.02],
        lambda row: row["code"] == "none" and row["outer_code"] == "nr",
    ),
)
def test_the_default_decoder_is_within_three_tenths_of_a_db(stbcsim, reference):
    assert simulate(stbcsim, reference, "", 100, 0.3)["fer"] < block_error_rate(reference)[0]


def write_repetition(stbcsim, n):
    """One bit sent n times; the checks close a ring, so one of them is redundant."""
    lines = [f"{n} {n}", "2 2", "2 " * n, "2 " * n]
    lines += [f"{(i - 1) % n + 1} {i + 1}" for i in range(n)]
    lines += [f"{i + 1} {(i + 1) % n + 1}" for i in range(n)]
    (stbcsim.folder / "ring.alist").write_text("\n".join(lines) + "\n", encoding="ascii")


def turns(delays, powers, subcarriers):
    phases = np.exp(-2j * np.pi * np.outer(subcarriers, delays) * 1e5)
    return phases * np.array(powers) / sum(powers) @ phases.conj().T


OFDM = "subcarrier_spacing = 1e5; profile = { delays = [0, 1e-6, 3e-6]; powers_db = [0, -10, 0] };"
OFDM_TAPS = ([0, 1e-6, 3e-6], [1, 0.1, 1])


@pytest.mark.parametrize(
    ("channel", "correlation"),
    [
        ("", np.eye(4)),
        ("coherence = 3;", [[1, 1, 1, 0]] * 3 + [[0, 0, 0, 1]]),
        ("coherence = block;", np.ones((4, 4))),
        (OFDM, turns(*OFDM_TAPS, [0, 1, 2, 3])),
        (OFDM + "subcarriers = 2;", turns(*OFDM_TAPS, [0, 1, 0, 1])),
    ],
)
def test_a_repeated_bit_has_the_diversity_of_its_fades(stbcsim, channel, correlation):
    """Min-sum decodes one ring by maximum likelihood, so this is maximum-ratio combining."""
    write_repetition(stbcsim, 4)
    (row,) = stbcsim.simulate(
        f"{ONE_ANTENNA} rx_antennas = 1; modulation = bpsk; snr_db = 0; channel = {{ {channel} }};"
        'outer_code = { alist_file = "ring.alist"; algorithm = sum-product; iterations = 100 };'
        "stop = { frame_errors = 2000 };"
    )
    s = 1 / np.sin((np.arange(200) + 0.5) * np.pi / 400)[:, None] ** 2
    exact = np.mean(np.prod(1 / (1 + s * np.linalg.eigvalsh(correlation)), axis=1)) / 2
    assert_agrees(row, "fer", exact)
    assert row["undetected_errors"] > 0.9 * row["frame_errors"]
    assert row["ebn0_db"] == pytest.approx(10 * math.log10(4))


def test_a_delayed_site_adds_diversity(stbcsim):
    """Two antennas send one signal, so a delay between them is a second path."""
    text = f"{NR} modulation = qpsk; rx_antennas = 1; snr_db = 8; stop = {{ frame_errors = 400 }};"
    sites, paths = stbcsim.simulate(
        text
        + """curves = (
        { code = { name = twice; matrix = (("s1"), ("s1")) };
          channel = { profile = flat; subcarrier_spacing = 1e4; tx_delay = [0, 2e-6] } },
        { code = { name = vblast; tx_antennas = 1 };
          channel = { profile = { delays = [0, 2e-6]; powers_db = [0, 0] };
                      subcarrier_spacing = 1e4 } });"""
    )
    assert_agrees(sites, "fer", paths["fer"], paths["fer"] / 20)


MIXED = """code = golden; modulation = 8psk; snr_db = [6, 7]; decoder = [fast, mmse];
outer_code = ({ name = wifi; n = 648; rate = "1/2" }, { alist_file = "ring.alist" }, "none");
channel = { rx_correlation = 0.3; tx_gain_db = [0, -3]; pilots = 8 };
stop = { max_frames = %d };"""


def test_counts_depend_on_neither_ranks_nor_path_nor_interruption(stbcsim):
    write_repetition(stbcsim, 5)
    whole = stbcsim.simulate(MIXED % 300, output="whole.h5")
    stbcsim.simulate(MIXED % 37, "--simd", "portable")
    pieces = stbcsim.simulate(MIXED % 300, ranks=2)
    assert stbcsim.counts("results.h5") == stbcsim.counts("whole.h5")
    for column in ("mean_iterations", "undetected_errors"):
        assert [row[column] for row in pieces[:8]] == [row[column] for row in whole[:8]]

    stbcsim.simulate(MIXED % 300, "--seed", 2, output="other.h5")
    (stbcsim.folder / "ring.alist").unlink()
    stbcsim("merge", "-o", "both.h5", "whole.h5", "other.h5")
    assert {row["frames"] for row in stbcsim.rows("both.h5")} == {600}
    with h5py.File(stbcsim.folder / "both.h5") as file:
        assert {
            curve["parity"].shape for curve in file["curves"].values() if "parity" in curve
        } == {(10, 2)}
    stbcsim.plot("both.h5", "-o", "figure.svg", "-y", "fer")


@pytest.mark.parametrize(
    ("change", "mark"),
    [
        ("llr_clip=7", "llr_clip=7"),
        ("list_size=4", "K=4"),
        ("outer_code.iterations=5", "iterations=5"),
        ("outer_code=none", "outer_code=none"),
    ],
)
def test_an_earlier_curve_is_marked_by_what_differs(stbcsim, change, mark):
    text = f"{NR} code = alamouti; modulation = qpsk; decoder = k-best; snr_db = 0;"
    text += "stop = { max_frames = 2 };"
    stbcsim.simulate(text, "--set", change)
    labels = [row["label"] for row in stbcsim.simulate(text)]
    assert labels == ["alamouti qpsk", f"alamouti qpsk [{mark}]"]
    assert "k-best decoder, K=16, llr_clip=" in stbcsim("show", "results.h5").stdout


def test_the_default_clip_follows_the_detector_and_the_rate(stbcsim):
    text = """code = liu; modulation = 16qam; snr_db = 30; stop = { max_frames = 1 };
    outer_code = { name = nr; n = 400; k = 200 };"""
    curves = """curves = ({ outer_code = { name = nr; n = 400; k = [200, 300, 320] } },
    { modulation = qpsk; decoder = ["fast", "k-best"] }, { decoder = mmse }, { llr_clip = 20 });"""
    assert [row["llr_clip"] for row in stbcsim.simulate(text + curves)] == [5, 8, 10, 20, 5, 20, 20]
    for given, noted in ("", True), ("llr_clip = 5;", False):
        done = stbcsim("check", stbcsim.campaign(text + given), "--no-trial")
        assert ("llr_clip is lowered" in done.stderr) == noted


def test_the_clip_is_a_column(stbcsim):
    text = f"{NR} code = alamouti; modulation = qpsk; snr_db = 0; stop = {{ max_frames = 2 }};"
    *coded, uncoded = stbcsim.simulate(
        text + "curves = ({ llr_clip = [3, 7] }, { outer_code = none });"
    )
    assert [row["llr_clip"] for row in coded] == [3, 7] and math.isnan(uncoded["llr_clip"])


def test_an_alist_that_is_transposed_or_too_long(stbcsim):
    text = 'code = liu; modulation = qpsk; snr_db = 5; outer_code = { alist_file = "h" };'
    check = ("check", stbcsim.campaign(text), "--no-trial")
    matrix = stbcsim.campaign("2 3  3 2  3 3  2 2 2  1 2 3  1 2 3  1 2  1 2  1 2 ", "h")
    assert "3 checks on 2 bits" in stbcsim(*check).stderr
    with matrix.open("a", encoding="ascii") as file:
        file.write(" " * (5 << 20))
    stbcsim(*check)
    os.truncate(matrix, (64 << 20) + 1)
    assert "limit of 64 MiB" in stbcsim(*check, status=2).stderr


@pytest.mark.slow
def test_the_longest_blocks_fit_in_100_mb(stbcsim):
    path = stbcsim.campaign(
        f"""{ONE_ANTENNA} modulation = bpsk; snr_db = 8; stop = {{ max_frames = 8 }};
        outer_code = {{ name = [dvb-s2, dvb-t2]; n = 64800;
                       rate = ["3/5", "1/2", "2/3", "5/6"]; schedule = [flooding, layered] }};
        channel = {{ profile = tdl-c; delay_spread = 1e-7; subcarrier_spacing = 1e3 }};"""
    )
    # A process starts with the peak of the one that made it, so a small one stands between.
    measure = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-c", measure, *stbcsim.command("run", path)]
    assert int(subprocess.check_output(command, cwd=stbcsim.folder)) < 70_000  # MPI adds 15 MB


def test_replay_check_and_tables(stbcsim):
    text = f"{NR} code = alamouti; modulation = qpsk; snr_db = [-1.5, -0.5]; estimator = auto;"
    low, high = stbcsim.simulate(text + "stop = { frame_errors = 20 };")
    assert low["mean_iterations"] > high["mean_iterations"] > 1 and math.isnan(low["ser"])
    assert low["outer_code"].startswith("nr k=512 n=1024 ") and low["estimator"] == "monte-carlo"
    replayed = stbcsim("replay", "results.h5", "--all").stdout
    assert replayed.count(" failed\n") == 8 and "of 512 information bits are wrong: " in replayed
    assert "outer_code" in stbcsim("explain", "results.h5", status=2).stderr
    assert "trial" in stbcsim("check", "campaign.cfg", "--trial-time", 2).stdout
    table = stbcsim.plot("results.h5", "-y", "fer", "--target", "0.1", "--format", "csv").stdout
    assert -1.5 < float(table.splitlines()[1].split(",")[2]) < -0.5


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (NR + "estimator = rare-event", "outer_code"),
        (NR + "channel = { coherence = 6 }", "multiple of the code's 4"),
        (NR + "channel = { coherence = 8; doppler = 0.1 }", "doppler"),
        (NR + "channel = { profile = tu6 }", "subcarrier_spacing"),
        (NR + "channel = { profile = tdl-a; subcarrier_spacing = 1e4 }", "delay_spread"),
        (NR + "channel = { profile = tu6; delay_spread = 1e-6 }", "no effect on tu6"),
        (NR + "channel = { profile = tdl-a; delay_spread = 300 }", "seconds"),
        (NR + "channel = { model = rician; profile = tu6 }", "no effect on rician"),
        (NR + "channel = { delays = [0]; powers_db = [0] }", 'unless profile = "own"'),
        (NR + "channel = { subcarriers = 12 }", "unless profile"),
        (
            NR + "channel = { profile = flat; subcarrier_spacing = 1e4; tx_correlation = 0.5;"
            "tx_delay = [0, 0, 1e-6, 1e-6] }",
            "tx_delay",
        ),
        ("channel = { coherence = block }", "without an outer_code"),
        ("llr_clip = 8", "unless outer_code"),
        ("outer_code = { name = wifi; n = 650; rate = 0.5 }", "648"),
        ("outer_code = { name = nr; n = 100; k = 50; rate = 0.5 }", "not both"),
        ("outer_code = { name = nr; k = 50 }", "needs n"),
    ],
)
def test_refusals(stbcsim, text, cause):
    path = stbcsim.campaign(f"code = liu; modulation = qpsk; snr_db = 5; {text};")
    assert cause in stbcsim("check", path, "--no-trial", status=2).stderr
