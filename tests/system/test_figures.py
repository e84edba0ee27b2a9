"""stbcsim-plot and the Python reader on the files that stbcsim really writes."""

import csv
import io
import re
import shutil
import subprocess

import h5py
import numpy as np
from conftest import PROGRAM, ROOT, assert_agrees
from numpy.lib.recfunctions import repack_fields
from processes import running, wait_until
from scipy.special import erfc
from stbcsim import closed_form_ber, read
from stbcsim.channel import factors


def succeed(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=300)
    assert done.returncode == 0, done.stderr


def test_the_reader_agrees_with_show(stbcsim, tmp_path):
    rows = stbcsim.simulate("""
        modulation = "qpsk"; snr_db = [0, 40]; stop = { frame_errors = 60; max_frames = 1e4; };
        curves = ({ code = "golden"; label = "=z/$é_, \\"q\\""; },
                  { code = "alamouti"; label = "a"; estimator = "rare-event"; });""")
    curves = read(tmp_path / "results.h5")
    assert [curve.label for curve in curves] == ['=z/$é_, "q"', "a"]
    assert [curve.sampled.tolist() for curve in curves] == [[False, False], [True, True]]
    for column in rows[0].keys() - {"label"}:
        values = np.concatenate([curve[column] for curve in curves]).tolist()
        np.testing.assert_equal(values, [row[column] for row in rows], err_msg=column)

    options = ("--union-bound", "-o", "a.svg", "--target", "1e-3", "--format", "csv")
    table = csv.DictReader(io.StringIO(stbcsim.plot("results.h5", *options).stdout))
    assert [row["curve"] for row in table] == [rows[0]["label"], "a"]


def test_the_closed_form_is_what_the_simulator_counts(stbcsim, tmp_path):
    stbcsim.simulate("""
        modulation = ["bpsk", "qpsk", "16qam", "64qam"]; decoder = ["fast", "mmse"];
        snr_db = 2; stop = { max_frames = 20000; };
        curves = (
            { code = ("alamouti", "cod34", { name = "vblast"; tx_antennas = 1; }); },
            { code = ["alamouti", "golden"]; channel = "awgn"; },
            { code = "alamouti";
              channel = { model = "awgn"; line_of_sight = "[1, 2j; 0, 1]"; tx_gain_db = [0, -6]; };
            });""")
    curves = read(tmp_path / "results.h5")
    assert len(curves) == 48
    for curve in curves:
        standard_error = (curve["ber_high"] - curve["ber_low"]) / (2 * 1.96)
        assert abs(closed_form_ber(curve, 2) - curve["ber"]) < 4 * standard_error, curve.label


def test_the_outage_is_of_the_channel_that_the_simulator_has(stbcsim, tmp_path):
    """An orthogonal design errs by the distribution of |H|^2, which the two sides' matrices set."""
    (row,) = stbcsim.simulate("""
        code = "alamouti"; modulation = "bpsk"; snr_db = 4; stop = { frame_errors = 2000; };
        channel = { model = "rician"; k_factor_db = 3; line_of_sight = "[1, j; -2j, 2]";
                    tx_correlation = "0.9j"; rx_correlation = "[1, 0.8j; -0.8j, 1]";
                    tx_gain_db = [0, -3]; };""")
    mean, left, right = factors(*read(tmp_path / "results.h5"))
    scatter = np.random.default_rng(1).normal(size=(100_000, 2, 2, 2)) @ [1, 1j] / np.sqrt(2)
    power = np.sum(abs(mean + left @ scatter @ right) ** 2, axis=(1, 2))
    rates = erfc(np.sqrt(10**0.4 / 2 * power)) / 2
    assert_agrees(row, "ber", rates.mean(), rates.std() / np.sqrt(rates.size))


def as_first_released(path, copy):
    """Takes out of a copy of a file what the first release did not write."""
    later = ("symbol_errors_squared", "ser_squared_sum", "unmet_score")
    with h5py.File(shutil.copy(path, copy), "r+") as file:
        for group in file["curves"].values():
            tallies = group["tallies"][()]
            for name in ("caveat", "ser_low", "ser_high", "tallies"):
                del group[name]
            group["tallies"] = repack_fields(
                tallies[[n for n in tallies.dtype.names if n not in later]]
            )
            offset = int(group.attrs.pop("revision")) * 0xD6E8FEB86659FD93
            group.attrs["fingerprint"] = np.uint64(
                (int(group.attrs["fingerprint"]) - offset) % 2**64
            )
    return copy


def test_an_old_file_gets_the_columns_that_show_derives(stbcsim, tmp_path):
    text = """
        code = "vblast"; modulation = "qpsk"; snr_db = [10, 150]; stop = { max_frames = 2000; };
        curves = (
            { code = "golden"; channel = { tx_gain_db = [0, -140]; doppler = [1e-7, 0.1]; }; },
            { channel = { tx_gain_db = [0, -140]; }; estimator = ["monte-carlo", "rare-event"]; },
            { code = "liu"; modulation = "16qam"; estimator = "rare-event"; snr_db = 30;
              stop = { max_frames = 300; }; },
            { code = ["vblast", "alamouti"]; decoder = ["zf", "mmse"]; snr_db = 10;
              modulation = ("bpsk", "8psk", { name = "j"; points = ["j", "-j"]; },
                            { name = "ook"; points = [0, 1]; },
                            { name = "flat"; points = ["3+j", "3-j", "-3+j", "-3-j"]; }); });"""
    stbcsim.simulate(text)
    old = as_first_released(tmp_path / "results.h5", tmp_path / "old.h5")
    for path in (ROOT / "tests" / "system" / "format-1" / "results.h5", old):
        curves, rows = read(path), stbcsim.rows(path)
        for column in ("ser_low", "ser_high"):
            values = np.concatenate([curve[column] for curve in curves])
            np.testing.assert_allclose(values, [row[column] for row in rows], rtol=1e-9)
        caveats = np.concatenate([curve["caveat"] for curve in curves]).tolist()
        assert caveats == [row["caveat"] for row in rows]
    assert len(set(caveats)) == 5


def test_a_running_campaign_is_read_again_and_again(stbcsim, tmp_path):
    text = 'code = "liu"; modulation = "qpsk"; snr_db = 10; stop = { max_frames = 1e15; };'
    output, seen = tmp_path / "results.h5", set()

    def count_checkpoints_read():
        (curve,) = read(output)
        assert curve.unconverged.all()
        seen.add(int(curve["frames"][0]))
        return len(seen)

    campaign = stbcsim.campaign(text)
    with running(stbcsim, campaign, "-o", output, "--checkpoint-every", "0.1s") as job:
        wait_until(output.exists, "the results file")
        wait_until(lambda: count_checkpoints_read() >= 5, "five checkpoints")
        assert job.poll() is None


def test_the_examples_of_the_manual(stbcsim, tmp_path):
    stbcsim("run", ROOT / "configs" / "quickstart.cfg", "--set", "stop.max_frames=1e5")
    page = (ROOT / "docs" / "figures.md").read_text(encoding="utf-8")
    examples = dict(re.findall(r"^```(sh|python)\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    succeed(tmp_path, "sh", "-ec", 'PATH="$0:$PATH"\n' + examples["sh"], PROGRAM.parent)
    succeed(tmp_path, PROGRAM.with_name("stbcsim-python"), "-c", examples["python"])
    for name in ("ber.pdf", "fer.png", "fer.tex", "fer.pdf"):
        assert (tmp_path / name).stat().st_size > 1000
