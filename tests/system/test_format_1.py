"""A file of format version 1 opens, whole, in every release."""

import shutil
from pathlib import Path

import h5py
import pytest
from conftest import COUNTS, parse_csv
from stbcsim import read

FIXTURE = Path(__file__).with_name("format-1")
STORED = parse_csv((FIXTURE / "results.csv").read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def copy(tmp_path):
    shutil.copytree(FIXTURE, tmp_path, dirs_exist_ok=True)


def assert_holds_everything(stbcsim, path):
    rows = stbcsim.rows(path)
    assert len(rows) == len(STORED)
    for row, stored in zip(rows, STORED):
        # The intervals are derived, and a later release may derive better ones.
        for column in (name for name in stored if not name.endswith(("_low", "_high"))):
            assert row[column] == pytest.approx(stored[column], rel=1e-12, abs=0, nan_ok=True)
        assert [row[column] for column in COUNTS] == [stored[column] for column in COUNTS]


def test_the_python_reader_gives_an_old_file_every_column(stbcsim):
    path = FIXTURE / "results.h5"
    assert set(read(path)[0].columns) == set(stbcsim.rows(path)[0])


def test_the_file_has_something_of_everything():
    with h5py.File(FIXTURE / "results.h5") as file:
        assert file.attrs["format_version"] == 1
    assert {row["estimator"] for row in STORED} == {"monte-carlo", "rare-event"}
    assert {row["status"] for row in STORED} >= {"frame_errors", "max_frames", "skipped"}
    assert {(row["seeds"], row["listed"]) for row in STORED} >= {(1, 0), (2, 1)}


def test_show(stbcsim):
    assert_holds_everything(stbcsim, "results.h5")
    assert "own, a/b é" in stbcsim("show", "results.h5").stdout


def test_merge(stbcsim):
    stbcsim("merge", "-o", "merged.h5", "results.h5", "results.h5")
    assert_holds_everything(stbcsim, "merged.h5")


def test_run_has_nothing_left_to_do(stbcsim):
    stbcsim("run", "campaign.cfg", "-o", "results.h5")
    assert_holds_everything(stbcsim, "results.h5")


def test_a_seed_still_gives_the_stored_counts(stbcsim):
    """Otherwise resuming would join two different streams: change STBC_STREAM_DEFINITION."""
    stbcsim("run", "campaign.cfg", "-o", "again.h5", "--seed", 1)
    stbcsim("run", "campaign.cfg", "-o", "again.h5", "--seed", 2)
    stbcsim("merge", "-o", "again.h5", "again.h5")
    listed = [row for row in STORED if row["listed"]]
    expected = {(row["label"], row["snr_db"]): tuple(row[c] for c in COUNTS) for row in listed}
    assert stbcsim.counts("again.h5") == expected


def test_the_plotter(stbcsim):
    stbcsim.plot("results.h5", "-o", "figure.svg")
    assert "<svg" in (stbcsim.folder / "figure.svg").read_text(encoding="utf-8")
