import errno
import fcntl
import io
import os
import random
import re
import signal
import warnings
import zlib

import h5py
import pytest
import stbcsim
from stbcsim import reader
from stbcsim.isolation import CrashError, isolated
from synthetic import ANALYSIS, curve, every_kind_of_point, load, write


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


RELEASED = ANALYSIS.parent / "tests" / "system" / "format-1" / "results.h5"


def flipped(content, place, bit):
    return content[:place] + bytes([content[place] ^ 1 << bit]) + content[place + 1 :]


def test_a_flipped_bit_in_a_sealed_file_is_refused(tmp_path):
    path, data = tmp_path / "results.h5", RELEASED.read_bytes()
    whole = data + b"stbcsim crc32 %08x\n" % zlib.crc32(data)
    path.write_bytes(whole)
    assert len(stbcsim.read(path)) == 4
    for place in (len(whole) - 2, *random.Random(1).sample(range(64, len(whole)), 20)):
        path.write_bytes(flipped(whole, place, place % 8))
        assert "checksum" in refusal(path)


def test_a_flipped_bit_in_an_old_file_gets_a_message_or_changes_nothing(tmp_path, monkeypatch):
    """At the text of attributes and the index of the weights, which have no checksums."""

    def content(path):
        curves = stbcsim.read(path)
        return [(c.label, c.settings["code"], c.weights.tolist(), [*c.columns]) for c in curves]

    path, whole, good = tmp_path / "results.h5", RELEASED.read_bytes(), content(RELEASED)
    monkeypatch.setattr(reader, "_CPU_SECONDS", 0.5)
    text, index, outcomes = whole.index(b"mine\0\0\0\0"), whole.index(b"TREE", 8000), set()
    for place in (text, text - 16, text - 15, text - 7, text - 4, *range(index, index + 80, 6)):
        path.write_bytes(flipped(whole, place, 1))
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            try:
                assert content(path) == good
                outcomes.add("mended" if notes else "harmless")
            except stbcsim.InputError as error:
                assert "damaged" in str(error)
                outcomes.add("refused")
    assert outcomes >= {"mended", "refused"}


def test_a_crash_or_a_hang_stays_in_the_child():
    with pytest.raises(CrashError):
        isolated(lambda: os.kill(os.getpid(), signal.SIGSEGV), 5)
    with pytest.raises(CrashError):
        isolated(lambda: sum(range(10**12)), 0.05)


@pytest.mark.parametrize("largest_copy", [1 << 30, 0])
def test_a_read_error_is_not_called_damage(tmp_path, monkeypatch, largest_copy):
    class Failing(io.FileIO):
        def readinto(self, buffer):
            if self.tell() + len(buffer) > 1000:
                self.readall()
            return super().readinto(buffer)

        def readall(self):
            raise OSError(errno.EIO, os.strerror(errno.EIO))

    path = write(tmp_path / "results.h5", curve())
    monkeypatch.setattr(reader, "_LARGEST_COPY", largest_copy)
    monkeypatch.setattr(reader.Path, "open", lambda path, _: io.BufferedReader(Failing(path), 16))
    assert refusal(path) == ": cannot read: Input/output error"
