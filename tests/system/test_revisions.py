"""Tallies from before a change of the sampler stay, and pool only where they still hold."""

import shutil
from pathlib import Path

import pytest

FIXTURE = Path(__file__).with_name("format-1")


@pytest.fixture
def old(stbcsim):
    shutil.copytree(FIXTURE, stbcsim.folder, dirs_exist_ok=True)
    shutil.copy(FIXTURE / "superseded.h5", stbcsim.folder / "old.h5")
    return stbcsim.counts("old.h5")


def summary(stbcsim, path):
    return [
        (row["label"], row["snr_db"], row["estimator"][0], row["frames"], row["listed"])
        for row in stbcsim.rows(path)
    ]


def test_an_old_partial_search_has_its_caveat(stbcsim, old):
    assert [row["caveat"] for row in stbcsim.rows("old.h5")] == ["", "partial search", "", ""]
    counted = stbcsim.rows("old.h5")[0]
    assert 0 < counted["ser_low"] < counted["ser"] < counted["ser_high"] < 1.2 * counted["ser"]


def test_a_run_extends_counted_points_and_sets_sampled_ones_aside(stbcsim, old):
    stbcsim("run", "superseded.cfg", "-o", "old.h5")
    now = stbcsim.counts("old.h5")
    assert (
        now.pop(("partial [superseded]", 70))
        == old.pop(("partial", 70))
        != now.pop(("partial", 70))
    )
    assert now == old

    stbcsim("run", "superseded.cfg", "-o", "old.h5", "--set", "stop.max_frames=8192")
    assert summary(stbcsim, "old.h5") == [
        ("partial", 30, "m", 8192, 1),
        ("partial", 70, "r", 8192, 1),
        ("floor", 10, "m", 8192, 1),
        ("floor", 50, "m", 8192, 1),
        ("partial [superseded]", 70, "r", 4096, 0),
    ]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_merge_pools_only_what_holds(stbcsim, old, seed):
    stbcsim("run", "superseded.cfg", "-o", "new.h5", "--seed", seed)
    stbcsim("merge", "-o", "old.h5", "new.h5", "old.h5")
    rows = summary(stbcsim, "old.h5")
    assert ("partial", 30, "m", 4096 * seed, 1) in rows and (
        "floor",
        10,
        "m",
        4096 * seed,
        1,
    ) in rows
    assert ("partial", 70, "r", 4096, 1) in rows and (
        "partial [superseded]",
        70,
        "r",
        4096,
        0,
    ) in rows
    assert sorted(row[2:4] for row in rows if row[1] == 50) == [("m", 4096), ("r", 4096)]
    stbcsim("merge", "-o", "old.h5", "old.h5", "superseded.h5")
    assert summary(stbcsim, "old.h5") == rows
