"""`stbcsim run`: the counts depend on the campaign alone, and earlier work is kept."""

import os
import pty
import re
import subprocess

import h5py
import pytest

CAMPAIGN = """
code = ["liu", "alamouti"];
modulation = "qpsk";
snr_db = [0, 6, 12, 16];
stop = { frame_errors = 100; max_frames = 30007; };
"""
FEWER_ERRORS = "stop.frame_errors=10"


def exact(rows):
    """All that a row says but the time that it took."""
    return {
        (row["code"], row["snr_db"]): repr({**row, "label": None, "cpu_seconds": None})
        for row in rows
    }


def vector_paths(stbcsim):
    version = stbcsim("--version").stdout
    built = re.search("vector paths: (.*)", version)[1].split()
    return built[: built.index(re.search("this CPU runs: (.*)", version)[1]) + 1]


@pytest.fixture
def unbroken(stbcsim):
    return exact(stbcsim.simulate(CAMPAIGN, output="unbroken.h5"))


@pytest.mark.parametrize("ranks", [1, 2, 5])
def test_results_are_the_same_for_any_rank_count(stbcsim, unbroken, ranks):
    assert exact(stbcsim.simulate(CAMPAIGN, ranks=ranks)) == unbroken


def test_results_are_the_same_on_every_vector_path(stbcsim, unbroken):
    for path in vector_paths(stbcsim):
        assert exact(stbcsim.simulate(CAMPAIGN, "--simd", path, output=f"{path}.h5")) == unbroken


def test_each_point_ends_by_its_first_criterion(stbcsim):
    rows = stbcsim.simulate(CAMPAIGN)
    assert {row["status"] for row in rows} == {"frame_errors", "max_frames"}
    for row in rows:
        assert (row["frame_errors"] >= 100) == (row["status"] == "frame_errors")
        assert (row["frames"] == 30007) == (row["status"] == "max_frames")
        assert row["frame_errors"] < 120 or row["frames"] == 256


@pytest.mark.parametrize("frames", [1, 33, 100001])
def test_max_frames_alone_runs_exactly_that_many(stbcsim, frames):
    text = f'code = "liu"; modulation = "qpsk"; snr_db = 14; stop = {{ max_frames = {frames}; }};'
    assert stbcsim.simulate(text, ranks=3)[0]["frames"] == frames


def test_added_points_and_curves_keep_what_is_there(stbcsim, unbroken):
    before = stbcsim.simulate(CAMPAIGN, "--set", "snr_db=[6, 16]", "--set", 'code="alamouti"')
    after = stbcsim.simulate(CAMPAIGN, ranks=2)
    assert exact(after) == unbroken
    assert {row["cpu_seconds"] for row in before} < {row["cpu_seconds"] for row in after}


def test_raised_targets_give_the_unbroken_results(stbcsim, unbroken):
    for frames in (77, 2345):
        stbcsim.simulate(CAMPAIGN, "--set", FEWER_ERRORS, "--set", f"stop.max_frames={frames}")
    assert exact(stbcsim.simulate(CAMPAIGN, ranks=3)) == unbroken


def test_a_lowered_target_discards_nothing(stbcsim):
    stbcsim.simulate(CAMPAIGN)
    before = stbcsim.counts("results.h5")
    stbcsim.simulate(CAMPAIGN, "--set", FEWER_ERRORS, "--set", "stop.max_frames=1000")
    assert stbcsim.counts("results.h5") == before


def test_a_finished_campaign_does_no_work(stbcsim):
    campaign = stbcsim.campaign(CAMPAIGN)
    first = stbcsim("run", campaign)
    saved = (stbcsim.folder / "campaign.h5").read_bytes()
    again = stbcsim("run", campaign, ranks=2)
    assert "nothing to do" in again.stderr
    assert again.stdout.split() == first.stdout.split()
    assert (stbcsim.folder / "campaign.h5").read_bytes() == saved


def test_other_settings_are_kept_apart_until_fresh(stbcsim):
    first = stbcsim.simulate(CAMPAIGN)
    done = stbcsim("run", "campaign.cfg", "-o", "results.h5", "--seed", 2)
    assert "keeps 8 point(s)" in done.stderr
    rows = stbcsim.rows("results.h5")
    assert [row["bit_errors"] for row in rows if row["seed"] == 1] == [
        row["bit_errors"] for row in first
    ]
    fresh = stbcsim.simulate(CAMPAIGN, "--seed", 2, "--fresh")
    assert exact(fresh) == exact(row for row in rows if row["seed"] == 2)
    assert [row["bit_errors"] for row in fresh] != [row["bit_errors"] for row in first]


def test_min_ber_skips_the_same_points_for_any_rank_count(stbcsim, unbroken):
    text = CAMPAIGN.replace("max_frames", "min_ber = 2e-2; max_frames")
    rows = stbcsim.simulate(text)
    assert exact(stbcsim.simulate(text, ranks=4, output="four.h5")) == exact(rows)
    for curve in (rows[:4], rows[4:]):
        first_below = next(i for i, row in enumerate(curve) if row["ber"] < 2e-2)
        assert [row["status"] for row in curve].index("skipped") == first_below + 1
        assert all(row["frames"] == 0 for row in curve[first_below + 1 :])
    assert exact(stbcsim.simulate(CAMPAIGN)) == unbroken


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--seed", "-1"], "--seed"),
        (["--max-time", "soon"], "--max-time"),
        (["--checkpoint-every", "0"], "--checkpoint-every"),
        (["--simd", "avx3"], "avx2"),
        (["--set", "modulaton=qpsk"], "modulation"),
        (["second.cfg"], "second.cfg"),
    ],
)
def test_bad_usage_is_refused_before_any_work(stbcsim, arguments, words):
    done = stbcsim("run", stbcsim.campaign(CAMPAIGN), *arguments, status=2)
    assert words in done.stderr
    assert os.listdir(stbcsim.folder) == ["campaign.cfg"]


def test_a_wrong_campaign_is_reported_once_by_many_ranks(stbcsim):
    done = stbcsim("run", stbcsim.campaign(CAMPAIGN.replace("qpsk", "qpks")), ranks=4, status=2)
    assert done.stderr.count("stbcsim:") == done.stderr.count("campaign.cfg:3:") == 1
    assert os.listdir(stbcsim.folder) == ["campaign.cfg"]


def test_a_foreign_file_is_left_as_it_is(stbcsim):
    notes = stbcsim.campaign("my notes", "notes.h5")
    assert "notes.h5" in stbcsim("run", stbcsim.campaign(CAMPAIGN), "-o", notes, status=2).stderr
    assert notes.read_text() == "my notes"


def test_a_lone_process_needs_no_mpi(stbcsim):
    stbcsim("run", stbcsim.campaign(CAMPAIGN), env={"PATH": "/nowhere"})


@pytest.mark.parametrize(
    ("variables", "refused"),
    [
        ({"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0"}, True),
        ({"SLURM_NTASKS": "4", "SLURM_PROCID": "3"}, True),
        ({"SLURM_STEP_NUM_TASKS": "1", "SLURM_NTASKS": "4", "SLURM_STEP_ID": "0"}, False),
        ({"SLURM_NTASKS": "4", "SLURM_PROCID": "0"}, False),  # a batch script
        ({"PMI_SIZE": "4", "PMI_RANK": "1"}, True),  # another MPI's launcher
    ],
)
def test_processes_that_mpi_cannot_connect_are_refused(stbcsim, variables, refused):
    environment = {**os.environ, **variables}
    done = stbcsim("run", stbcsim.campaign(CAMPAIGN), env=environment, status=2 * refused)
    assert ("srun --mpi=pmix" in done.stderr) == refused
    assert (stbcsim.folder / "campaign.h5").exists() != refused


def test_each_run_is_recorded(stbcsim):
    stbcsim.simulate(CAMPAIGN, "--set", FEWER_ERRORS)
    stbcsim.simulate(CAMPAIGN, "--simd", "portable", ranks=3)
    with h5py.File(stbcsim.folder / "results.h5") as results:
        runs = results["runs"]
        assert list(runs["ranks"]) == [1, 3]
        assert list(map(bytes.decode, runs["vector_path"])) == [
            vector_paths(stbcsim)[-1],
            "portable",
        ]
        assert list(map(bytes.decode, runs["hosts"])) == [os.uname().nodename] * 2


LONG = 'code = "liu"; modulation = "qpsk"; snr_db = 10; stop = { max_frames = 1e12; };'
PROGRESS = r"0/1 points \| .* left \| liu.*, 10 dB: \d+ errors in .* frames, BER .* frames/s"


def test_progress_in_a_log_is_plain_lines(stbcsim):
    done = stbcsim("run", stbcsim.campaign(LONG), "--max-time", "3.5s", status=75)
    assert 1 <= len(re.findall(PROGRESS + "\n", done.stderr)) <= 2
    assert "\033" not in done.stderr


def test_progress_on_a_terminal_is_one_line(stbcsim):
    screen, terminal = pty.openpty()
    command = stbcsim.command("run", stbcsim.campaign(LONG), "--max-time", "2s")
    options = {"cwd": stbcsim.folder, "stdout": subprocess.DEVNULL, "env": {"TERM": "xterm"}}
    assert subprocess.call(command, stderr=terminal, **options) == 75
    shown = os.read(screen, 4096).decode()
    os.close(terminal)
    os.close(screen)
    assert re.search(PROGRESS, shown)
    assert shown.count("\n") == 2  # the code's shape, and the ending


def test_eb_n0_comes_back_as_it_was_typed(stbcsim):
    text = "code = liu; modulation = qpsk; ebn0_db = [0, 2.1, 20]; stop = { max_frames = 1 }"
    assert [row["ebn0_db"] for row in stbcsim.simulate(text)] == [0, 2.1, 20]


def test_fresh_does_not_overwrite_the_campaign_file(stbcsim):
    text = "code = liu; modulation = qpsk; snr_db = 0"
    path = stbcsim.campaign(text, "a.cfg")
    assert "itself" in stbcsim("run", "a.cfg", "-o", "./a.cfg", "--fresh", status=2).stderr
    assert path.read_text() == text
