"""configs/paper/reproduce, in its quick mode."""

import csv
import json
import math
import os
import subprocess

import pytest
from conftest import PROGRAM, ROOT
from stbcsim import read
from stbcsim.paper.patterns import interleaved
from stbcsim.paper.program import Program

FIGURES = ("r-patterns", "min-det", "decoding-cost", "ber-qpsk", "ber-16qam")


def reproduce(folder, *arguments):
    return subprocess.run(
        [ROOT / "configs" / "paper" / "reproduce", "--quick", "-o", folder, *arguments],
        env={**os.environ, "STBCSIM": str(PROGRAM)},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=900,
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("the paper é")
    done = reproduce(folder, "-n", "2", "--images", folder / "img")
    assert done.returncode == 0, done.stderr
    return folder


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_table_one_differs_only_where_the_manual_says(folder):
    differences = {row["code"]: row["differs"] for row in rows(folder / "table-1.csv")}
    assert len(differences) == 6
    assert {code: what for code, what in differences.items() if what} == {
        "djabba": "e any, e square",
        "ifs": "e any",
    }


def test_djabba_reordered_has_the_pattern_of_the_new_code(folder):
    liu, djabba = (
        json.loads((folder / "inspect" / f"{code}.json").read_text()) for code in ("liu", "djabba")
    )
    assert djabba["r_pattern"] != liu["r_pattern"]
    assert interleaved(djabba["structure_square_qam"])[1] == liu["r_pattern"]


def test_the_rotation_and_the_cost(folder):
    min_det = [float(row["min_det"]) for row in rows(folder / "min-det.csv")]
    assert min_det == pytest.approx([0.830404, 0, 10.24], abs=1e-6)
    qpsk, qam16 = (float(row["nodes_per_frame"]) for row in rows(folder / "decoding-cost.csv")[:2])
    assert math.log(qam16 / qpsk, 4) == pytest.approx(4.5, abs=0.1)


def test_every_figure_is_made_and_every_curve_reaches_its_target(folder):
    for name in FIGURES:
        assert b"/Type3" not in (folder / f"{name}.pdf").read_bytes()
        assert (folder / "img" / f"paper-{name}.png").stat().st_size < 100_000
    required = [float(row["snr_db"]) for row in rows(folder / "required-snr.csv")]
    assert len(required) == 12
    assert all(10 < snr_db < 22 for snr_db in required)


@pytest.mark.slow
def test_running_again_computes_only_what_is_missing(folder):
    def work():
        times = {path.name: path.stat().st_mtime_ns for path in (folder / "inspect").iterdir()}
        curves = read(folder / "ber.h5", folder / "cost.h5")
        return times, [curve["cpu_seconds"].tolist() for curve in curves]

    (folder / "inspect" / "bhv.json").write_text('{"cut": ')
    times_before, seconds_before = work()
    assert reproduce(folder).returncode == 0
    times, seconds = work()
    assert [name for name in times if times[name] != times_before[name]] == ["bhv.json"]
    assert seconds == seconds_before


def test_a_run_that_stops_early_ends_it_with_the_same_status(tmp_path):
    program = Program(PROGRAM, tmp_path, ["sh", "-c", "exit 75"], jobs=1, fresh=False)
    with pytest.raises(SystemExit, match="75"):
        program.run(ROOT / "configs" / "paper" / "ber.cfg")
