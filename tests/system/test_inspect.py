"""inspect, replay and explain."""

import csv
import itertools
import json
import re

import h5py
import numpy as np
import pytest

ALAMOUTI = '(("s1", "s2"), ("-conj(s2)", "conj(s1)"))'


def inspect(stbcsim, *arguments):
    return json.loads(stbcsim("inspect", *arguments, "--json").stdout)


def test_the_papers_code(stbcsim):
    found = inspect(stbcsim, "liu")
    assert (found["min_det"], found["min_det_count"], found["min_rank"]) == (10.24, 81472, 4)
    assert (found["exponent_any"], found["exponent_square_qam"]) == (6, 4.5)
    assert found["min_det_exact"] is True
    assert (found["rate"], found["energy_per_antenna"]) == (2, [1, 1, 1, 1])

    best = found["structure_square_qam"]
    assert [len(group) for group in best["groups"]] == [2, 2, 2, 2]
    assert best["order"] == [real for group in best["groups"] for real in group] + best["outer"]
    assert np.array_equal(np.array(best["r_pattern"])[:8, :8], np.kron(np.eye(4), [[1, 1], [0, 1]]))
    assert np.array_equal(np.array(found["r_pattern"])[:4, 4:8], np.eye(4))


def test_the_scale_follows_the_energy_that_is_really_sent(stbcsim):
    code = '{ matrix = (("re(s1) + 2j*im(s1)", "0"), ("j*im(s1)", "re(s1)/2")) }'
    found = inspect(stbcsim, stbcsim.campaign(f"code = {code}; modulation = bpsk; snr_db = 1"))
    # X = c s diag(1, 1/2), and a mean |X_ij|^2 of 1 needs c^2 = 3.2.
    assert found["energy_per_antenna"] == pytest.approx([1.6, 0.4])
    assert found["min_det"] == pytest.approx((4 * 3.2) ** 2 / 4)


@pytest.mark.parametrize(
    ("code", "min_det", "count", "rank"),
    [
        ("djabba", 0.830404, 768, 4),
        ("srinath-rajan", 10.24, 81472, 4),
        ("3d-mimo", 0.0318015, 768, 4),
        ("ifs", 0.0076016, 64, 4),
        ("bhv", 0, 160, 2),
    ],
)
def test_the_qpsk_minima_of_its_rivals(stbcsim, code, min_det, count, rank):
    found = inspect(stbcsim, code)
    assert found["min_det"] == pytest.approx(min_det, rel=1e-5, abs=0)
    assert (found["min_det_count"], found["min_rank"], found["min_det_exact"]) == (
        count,
        rank,
        True,
    )


@pytest.mark.parametrize(
    ("rho", "min_det"), [("1.0", 1.1176), ("1.03", 0.9922), ("pi/2 - atan((1+sqrt(5))/2)", 10.24)]
)
def test_the_peak_in_rho_is_sharp_and_mirrored(stbcsim, rho, min_det):
    found = inspect(stbcsim, "liu", "--set", f"rho={rho}")
    assert found["min_det"] == pytest.approx(min_det, abs=5e-5)


@pytest.mark.parametrize(("code", "min_det"), [("ifs", 0), ("3d-mimo", 9.88e-5)])
def test_the_partial_search_finds_the_weak_16qam_differences(stbcsim, code, min_det):
    found = inspect(stbcsim, code, "--modulation", "16qam")
    assert found["min_det"] == pytest.approx(min_det, rel=5e-4, abs=0)


def test_a_partial_search_says_so(stbcsim):
    arguments = ("liu", "--modulation", "16-QAM", "--budget", "1e4", "--set", "rho=pi/4")
    found = inspect(stbcsim, *arguments)
    assert (found["min_det_exact"], found["min_det"]) == (False, 0)
    assert "upper bounds" in stbcsim("inspect", *arguments).stdout


@pytest.mark.parametrize("modulation", ["8psk", "16apsk", "8hex", "4pam"])
def test_papr_is_that_of_all_codewords(stbcsim, modulation):
    code = '{ matrix = (("s1 + 0.7*exp(j)*conj(s2)", "s3/3"), ("re(s3) - 2j*s1", "s2 + s3")) }'
    stbcsim.simulate(f'code = {code}; modulation = "{modulation}"; snr_db = 0;')
    with h5py.File(stbcsim.folder / "results.h5") as file:
        (curve,) = file["curves"].values()
        symbols = np.array(list(itertools.product(curve["constellation"][:], repeat=3)))
        power = abs(np.tensordot(symbols.view(float), curve["weights"][:], 1)) ** 2
    papr = max(power.max(axis=(0, 2)) / power.mean(axis=(0, 2)))
    found = inspect(stbcsim, "campaign.cfg")
    assert found["papr_db"] == pytest.approx(10 * np.log10(papr), abs=1e-4)


def test_csv_has_a_row_for_each_code_and_a_column_for_each_parameter(stbcsim):
    own = f'{{ name = "=a, b"; matrix = {ALAMOUTI}; }}'
    swept = '{ name = "qostbc-rotated"; phi = [0, 0.5]; }, { name = "damen-2x2"; lam = 0.4; }'
    path = stbcsim.campaign(f'code = ({own}, {swept}); modulation = "qpsk"; snr_db = 0;')
    rows = list(csv.DictReader(stbcsim("inspect", path, "golden", "--csv").stdout.splitlines()))
    assert [(row["code"], row["phi"], row["lam"]) for row in rows] == [
        ("'=a, b", "", ""),
        ("qostbc-rotated", "0", ""),
        ("qostbc-rotated", "0.5", ""),
        ("damen-2x2", "", "0.4"),
        ("golden", "", ""),
    ]
    for row, found in zip(rows, inspect(stbcsim, path, "golden"), strict=True):
        assert all(json.loads(row[key]) == found[key] for key in list(row)[3:-2])


def test_a_range_sweeps_a_built_in_code(stbcsim):
    table = stbcsim("inspect", "qostbc-rotated", "--set", "phi=0:pi/8:pi/2", "--csv").stdout
    rows = list(csv.DictReader(table.splitlines()))
    assert [float(row["phi"]) for row in rows] == pytest.approx(np.arange(5) * np.pi / 8)
    assert [row["min_rank"] for row in rows] == ["2", "4", "4", "4", "2"]


def test_notes_say_when_the_input_looks_like_something_else(stbcsim):
    code = """{ matrix = "[s1 s2 s3; -s2' s1' 0; -s3' 0 s1'; 0 -s3' s2']"; }"""
    path = stbcsim.campaign(f"code = {code}; modulation = qpsk; snr_db = 0;")
    done = stbcsim("inspect", path)
    assert "4 x 3 (antennas x slots)" in done.stdout and "2 in bits per channel use" in done.stdout
    assert 'rows = "time"' in done.stderr
    assert "degrees" in stbcsim("inspect", "qostbc-rotated", "--set", "phi=45", "--json").stderr
    assert "4hex" in stbcsim("inspect", "perfect-3x3", "-m", "qpsk", "--budget", "100").stderr
    assert stbcsim("inspect", "dsttd", "perfect-3x3", "--budget", "100").stderr == ""


def test_each_code_of_a_campaign_is_shown_once(stbcsim):
    own = f'{{ name = "my \\"own\\""; matrix = {ALAMOUTI}; }}'
    rest = 'modulation = ["8psk", "qpsk"]; snr_db = 0;'
    single = inspect(stbcsim, stbcsim.campaign(f"code = {own}; {rest}"))
    assert (single["code"], single["modulation"]) == ('my "own"', "8psk")

    path = stbcsim.campaign(f'code = ({own}, "golden"); {rest}')
    found = inspect(stbcsim, path, "--modulation", "qpsk")
    assert [code["min_det"] for code in found] == [16, 3.2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["lui"], 'did you mean "liu"'),
        (["qostbc"], '"jafarkhani", without full diversity, or "qostbc-rotated"'),
        (["liu", "--json", "--csv"], "not both"),
        (["missing.cfg"], "missing.cfg"),
        (["liu", "--set", "rho"], "KEY=VALUE"),
        (["liu", "--set", "roh=1"], "rho"),
        (["liu", "--budget", "0"], "--budget"),
    ],
)
def test_inspect_names_what_is_wrong(stbcsim, arguments, words):
    done = stbcsim("inspect", *arguments, status=2)
    assert words in done.stderr and not done.stdout


@pytest.fixture
def jafarkhani(stbcsim):
    """A code with rank-2 differences: one counted point and one sampled."""
    return stbcsim.simulate(
        'code = "jafarkhani"; modulation = "qpsk"; rx_antennas = 1; estimator = "auto";'
        "snr_db = [10, 50];"
    )


def matrix(name, text):
    rows = re.search(rf"^{name} =\n((?: .*\n)+)", text, re.MULTILINE).group(1)
    return np.array([[complex(entry) for entry in row.split()] for row in rows.splitlines()])


def test_replay_rebuilds_a_frame_that_ml_gets_wrong(stbcsim, jafarkhani):
    text = stbcsim("replay", "results.h5").stdout
    stored = re.findall(r"\d+", jafarkhani[0]["failed_frames"])
    assert "at 10 dB" in text and f"Frame {stored[0]} failed" in text

    with h5py.File(stbcsim.folder / "results.h5") as file:
        (curve,) = file["curves"].values()
        weights = curve["weights"][:]

    def codeword(name):
        symbols = re.search(rf"^{name} +([^(:]*)\(labels", text, re.MULTILINE).group(1).split()
        return np.tensordot(np.array([complex(s) for s in symbols]).view(float), weights, 1)

    channel, received = matrix("H", text), matrix("Y", text)
    assert np.allclose(matrix("X", text), codeword("sent"), atol=1e-6)
    misses = [np.linalg.norm(received - channel @ codeword(name)) for name in ("decided", "sent")]
    assert misses[0] < misses[1]
    assert f"rank {np.linalg.matrix_rank(codeword('decided') - codeword('sent'))} " in text

    everything = stbcsim("replay", "results.h5", "--all", "--curve", 1, "--snr", 10).stdout
    assert re.findall(r"Frame (\d+) failed", everything) == stored
    good = next(n for n in range(100) if str(n) not in stored)
    assert "decoded correctly" in stbcsim("replay", "results.h5", "--frame", good).stdout

    assert "no counted point" in stbcsim("replay", "results.h5", "--snr", 50, status=2).stderr
    assert "jafarkhani" in stbcsim("replay", "results.h5", "--curve", "jafar", status=2).stderr


def test_explain_blames_the_rank_deficient_differences_for_the_floor(stbcsim, jafarkhani):
    def classes(*arguments):
        lines = stbcsim("explain", "results.h5", "--top", 1000, *arguments).stdout.splitlines()
        return [line.replace("%", "").split() for line in lines[3:]]

    def deficient_share(rows):
        return sum(float(row[0]) for row in rows if row[3:5] == ["2", "0"])

    counted = classes("--snr", 10)
    assert sum(int(row[2]) for row in counted) == jafarkhani[0]["frame_errors"]
    assert deficient_share(counted) < 80
    assert deficient_share(classes()) > 99
