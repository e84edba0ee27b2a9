"""What the commands say of the input: shapes, notes, hints and failures to read it."""

import ctypes
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import COUNTS, PROGRAM

REST = 'modulation = "16qam"; rx_antennas = 1; snr_db = 10; stop = { max_frames = 2000; };'
# Tarokh's G3, as textbooks print it.
G3 = """code = { name = "g3"; matrix = [
    x1   x2   x3;   -x2   x1  -x4;   -x3   x4   x1;   -x4  -x3   x2
    x1*  x2*  x3*;  -x2*  x1* -x4*;  -x3*  x4*  x1*;  -x4* -x3*  x2* ]; };
"""


@pytest.mark.parametrize("command", [("run",), ("check", "--no-trial"), ("inspect",)])
def test_each_command_gives_the_shape_and_the_note(stbcsim, command):
    path = stbcsim.campaign(G3 + REST)
    as_printed = stbcsim(*command, path)
    assert re.search("8 antennas, 3 time slots|8 x 3 ", as_printed.stdout + as_printed.stderr)
    assert as_printed.stderr.count('rows = "time"') == 1
    stated = stbcsim(*command, path, "--set", "code.rows=time")
    said = stated.stdout + stated.stderr
    assert re.search("3 antennas, 8 time slots|3 x 8 ", said)
    assert re.search(" 2 (in )?bits per channel use", said)
    assert "note:" not in said


def test_the_remedy_gives_the_counts_of_the_built_in_code(stbcsim):
    (typed,) = stbcsim.simulate(G3 + REST, "--set", "code.rows=time")
    (built_in,) = stbcsim.simulate('code = "tarokh-g3";' + REST, output="other.h5")
    assert [typed[column] for column in COUNTS] == [built_in[column] for column in COUNTS]
    assert typed["frame_errors"] > 100


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--threads", "2"], "mpirun -n 2"),
        (["-j2"], "mpirun -n 2"),
        (["--max-frames=9"], "--set stop.max_frames="),
        (["--modulation", "bpsk"], "--set modulation="),
    ],
)
def test_an_unknown_option_points_to_its_equivalent(stbcsim, options, words):
    message = stbcsim("run", stbcsim.campaign(G3 + REST), *options, status=2).stderr
    assert words in message
    assert "did you mean" not in message


def test_a_results_file_is_told_from_a_campaign_and_from_a_table(stbcsim):
    assert "--csv" in stbcsim("run", stbcsim.campaign(G3 + REST), "-o", "r.csv").stderr
    assert "results file" in stbcsim("run", "r.csv", status=2).stderr


@pytest.mark.parametrize("name", ["campaign.cfg", "included.cfg", "weights.txt", "points.txt"])
@pytest.mark.parametrize("call", ["%%stat", "openat", "read", "close"])
def test_a_failure_to_read_is_not_taken_for_bad_input(stbcsim, name, call):
    trace = ["strace", "-o", os.devnull]
    if not shutil.which("strace") or subprocess.call([*trace, "true"]) != 0:
        pytest.skip("strace does not work here")
    stbcsim.campaign("1\nj\n", "weights.txt")
    stbcsim.campaign("1 0\n-1 0\n", "points.txt")
    stbcsim.campaign('snr_db = 0; modulation = { points_file = "points.txt"; };', "included.cfg")
    code = 'code = { weights_file = "weights.txt"; tx_antennas = 1; time_slots = 1; };'
    path = stbcsim.campaign(code + '\n@include "included.cfg"')
    fault = ["-P", stbcsim.folder / name, "-e", f"inject={call}:error=EIO"]
    command = [*trace, *fault, *stbcsim.command("check", "--no-trial", path)]
    done = subprocess.run(command, check=False, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"{name}: cannot be read: Input/output error" in done.stderr


def codeword_of_djabba():
    library = ctypes.CDLL(str(PROGRAM.parent / "src" / "libstbc.so"))
    code, codeword = ctypes.c_void_p(), (ctypes.c_double * 32)()
    assert library.stbc_code_create_builtin(ctypes.byref(code), b"djabba", None, 0, None) == 0
    library.stbc_code_encode(code, (ctypes.c_double * 16)(*range(16)), codeword)
    library.stbc_code_destroy(code)
    return list(codeword)


def test_the_library_reads_its_codes_alike_in_a_locale_with_decimal_commas(tmp_path):
    made = ["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", tmp_path / "tr"]
    if not shutil.which("localedef") or subprocess.call(made) != 0:
        pytest.skip("there are no locale sources here")
    script = (
        "import locale, test_understanding as tests; locale.setlocale(locale.LC_ALL, 'tr');"
        "assert locale.localeconv()['decimal_point'] == ','; print(tests.codeword_of_djabba())"
    )
    environment = {**os.environ, "LOCPATH": str(tmp_path), "PYTHONPATH": os.path.dirname(__file__)}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert printed.strip() == str(codeword_of_djabba())
