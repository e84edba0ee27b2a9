"""stbcsim prune removes what the last campaign does not list, and nothing else."""

import pytest
from processes import running, wait_until

CAMPAIGN = """code = ["alamouti", "golden"]; modulation = "qpsk"; snr_db = [0, 4.5];
stop = { max_frames = 300; };"""
SHORTER = ("--set", "code=golden", "--set", "snr_db=[0, 8]")


@pytest.fixture
def path(stbcsim):
    stbcsim.simulate(CAMPAIGN)
    note = stbcsim("run", "campaign.cfg", "-o", "results.h5", *SHORTER).stderr
    assert "3 point(s)" in note and "stbcsim-plot --current" in note and "stbcsim prune" in note
    return stbcsim.folder / "results.h5"


def test_it_names_and_removes_the_unlisted(stbcsim, path):
    content, rows = path.read_bytes(), stbcsim.rows(path)
    named = stbcsim("prune", path, "--dry-run").stdout
    assert path.read_bytes() == content
    first, second = named.splitlines()
    assert first.startswith("golden qpsk: the points at 4.5 dB (300 frames")
    assert second.startswith("alamouti qpsk: the whole curve, at 0, 4.5 dB (600 frames")

    assert stbcsim("prune", path).stdout == named
    assert str(stbcsim.rows(path)) == str([row for row in rows if row["listed"]])
    assert "nothing to remove" in stbcsim("prune", path).stderr
    again = stbcsim("run", "campaign.cfg", "-o", path, *SHORTER).stderr
    assert "nothing to do" in again and "prune" not in again


def test_a_listed_row_keeps_the_seeds_that_it_pools(stbcsim, path):
    stbcsim.simulate(CAMPAIGN, "--seed", 2, output="2.h5")
    stbcsim("merge", "-o", path, path, "2.h5")
    stbcsim("run", "campaign.cfg", "-o", path, *SHORTER)
    stbcsim("prune", path)
    assert [(row["snr_db"], row["frames"]) for row in stbcsim.rows(path)] == [(0, 600), (8, 300)]


def test_it_leaves_a_running_job_alone(stbcsim, path):
    with running(stbcsim, "campaign.cfg", "-o", path, *SHORTER, "--set", "stop.max_frames=1e15"):
        wait_until(path.with_suffix(".h5.lock").exists, "the lock")
        assert "in use by another job" in stbcsim("prune", path, status=1).stderr
        assert "whole curve" in stbcsim("prune", "-n", path).stdout


def test_what_cannot_be_named_is_not_removed(stbcsim, path):
    content = path.read_bytes()
    with open("/dev/full", "w", encoding="utf-8") as full:
        stbcsim("prune", path, stdout=full, status=1)
    assert path.read_bytes() == content


def test_a_mistyped_path_makes_nothing(stbcsim):
    assert "No such file" in stbcsim("prune", "no/such.h5", status=2).stderr
    assert not list(stbcsim.folder.iterdir())
