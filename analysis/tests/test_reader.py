import fcntl
import os
import random
import re

import h5py
import pytest
import stbcsim
from synthetic import curve, every_kind_of_point, load, write


def refusal(path):
    with pytest.raises(stbcsim.InputError, match=f"^{re.escape(str(path))}: ") as caught:
        stbcsim.read(path)
    return str(caught.value).removeprefix(str(path))


def test_curves_come_in_the_order_of_the_campaign_and_the_files(tmp_path):
    first = write(tmp_path / "é a.h5", curve(label="z"), curve([0.5, 0.25], label="a/é"))
    second = write(tmp_path / "b.h5", curve(label="m"))
    curves = stbcsim.read(first, str(second))
    assert [found.label for found in curves] == ["z", "a/é", "m"]
    assert curves[1]["ber"].tolist() == [0.5, 0.25]
    assert curves[1]["status"].tolist() == ["frame_errors"] * 2
    assert curves[1].settings["tx_gain_db"] == (0, 0)


def test_kinds_of_point(tmp_path):
    targeted, fixed = load(
        tmp_path, every_kind_of_point(), every_kind_of_point(stop_frame_errors=0)
    )
    assert targeted.sampled.tolist() == [0, 0, 1, 1, 0, 0]
    assert targeted.unconverged.tolist() == [0, 1, 0, 1, 0, 1]
    assert fixed.unconverged.tolist() == [0, 0, 0, 1, 0, 1]


def test_additions_of_later_releases_are_read_too(tmp_path):
    (found,) = load(tmp_path, curve(columns={"new": [1, 2, 3], "grid": [[1]]}, novelty="yes"))
    assert found["new"].tolist() == [1, 2, 3]
    assert found.settings["novelty"] == "yes"


def test_a_locked_file_is_read(tmp_path):
    path = write(tmp_path / "results.h5", curve())
    with path.open("rb") as holder:
        fcntl.flock(holder, fcntl.LOCK_EX)
        assert len(stbcsim.read(path)) == 1


def test_what_is_no_results_file_is_refused(tmp_path):
    assert "No such file" in refusal(tmp_path / "missing.h5")
    assert "folder" in refusal(tmp_path)
    os.mkfifo(tmp_path / "pipe")
    assert "pipe" in refusal(tmp_path / "pipe")
    path = tmp_path / "other.h5"
    path.write_text("")
    assert "empty" in refusal(path)
    path.write_text('code = "liu";')
    assert "not an HDF5 file" in refusal(path)
    h5py.File(path, "w").close()
    assert "not a results file" in refusal(path)


def test_a_newer_format_is_refused(tmp_path):
    path = write(tmp_path / "results.h5", curve())
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 2
    assert "newer format version 2" in refusal(path)


def test_a_file_cut_anywhere_is_refused(tmp_path):
    path = write(tmp_path / "results.h5", curve())
    whole = path.read_bytes()
    for length in (3, 8, len(whole) - 1, *random.Random(1).sample(range(len(whole)), 20)):
        path.write_bytes(whole[:length])
        assert "truncated" in refusal(path)


@pytest.mark.parametrize(
    ("replacement", "cause"),
    [(None, "has no ber"), ([0.1], "differ in length"), ([b"a", b"b", b"c"], "text in place")],
)
def test_a_damaged_column_is_refused(tmp_path, replacement, cause):
    path = write(tmp_path / "results.h5", curve())
    with h5py.File(path, "r+") as file:
        del file["curves/999/ber"]
        if replacement:
            file["curves/999/ber"] = replacement
    assert cause in refusal(path)
