import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import stbcsim
from stbcsim.cli import main
from synthetic import ANALYSIS, curve, every_kind_of_point, write

LAUNCHER = ANALYSIS / "bin" / "stbcsim-plot"
PIP = (sys.executable, "-m", "pip", "--disable-pip-version-check")


@pytest.fixture
def plot(tmp_path, monkeypatch, capsys):
    """Runs a command line beside results.h5, and gives the exit status, output and messages."""
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "results.h5", every_kind_of_point(), curve(code="bhv"))

    def run(line):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_what_a_campaign_dropped_is_pointed_out_or_left_out(plot, tmp_path):
    listed = {"liu": [1, 0, 1], "bhv": [0, 0, 0]}
    write(tmp_path / "old.h5", *(curve(code=c, columns={"listed": listed[c]}) for c in listed))
    messages = plot("old.h5 -o a.dat")[2]
    for words in ('1 of 3 points of "liu"', '"bhv"', "--current", "stbcsim prune"):
        assert words in messages
    assert "bhv" not in plot("old.h5 -o a.dat --select listed=1")[2]
    assert plot("old.h5 -o a.dat --current") == (0, "", "")
    heading, _, *rows = (tmp_path / "a.dat").read_text().splitlines()
    assert "ber_2" not in heading
    assert [row.split()[0] for row in rows] == ["0.0", "4.0"]


def test_a_reference_may_spell_the_decoder_as_the_campaign_does(plot, tmp_path):
    write(tmp_path / "a.h5", *(curve(code=c, decoder=d) for c in "ab" for d in ("fast", "zf")))
    assert [plot(f"a.h5 --target 1e-3 --reference 'b, {d}'")[0] for d in ("ML", "fast")] == [0, 0]


def test_mathematics_that_only_latex_knows_goes_into_a_tex_figure(plot, tmp_path):
    options = r"results.h5 --math --name '$\mathsf{A}\bmod 2$' --name B --title '$x_1$'"
    assert plot(f"{options} -o a.tex") == (0, "", "")
    for part in (r"\addlegendentry{$\mathsf{A}\bmod 2$}", "title={$x_1$}"):
        assert part in (tmp_path / "a.tex").read_text()
    assert r"$\mathsf{A}\bmod 2$" in plot(f"{options} --target 1e-3 --format latex")[1]


def test_every_format_is_written(plot, tmp_path):
    starts = {"PDF": b"%PDF", "png": b"\x89PNG", "svg": b"<?xml", "eps": b"%!PS"}
    starts |= {"tex": b"% Needs", "dat": b"snr_db "}
    outputs = " ".join(f"-o 'new folder/é.{suffix}'" for suffix in starts)
    assert plot(f"results.h5 --dpi 50 {outputs}") == (0, "", "")
    for suffix, start in starts.items():
        assert (tmp_path / "new folder" / f"é.{suffix}").read_bytes().startswith(start)


def test_the_table_goes_to_standard_output(plot):
    status, output, _ = plot("results.h5 --target 1e-3 --reference bhv --name A --name -3dB")
    assert status == 0
    assert [line.split()[:5] for line in output.splitlines()[1:]] == [
        ["A", "0.001", "4.00", "0.19", "+1.00"],
        ["-3dB", "0.001", "3.00", "0.10", "+0.00"],
    ]


def test_what_cannot_be_shown_is_named(plot):
    status, _, messages = plot("results.h5 -o a.dat --union-bound --closed-form --outage")
    assert status == 0
    assert '"bhv" has no union bound' in messages
    assert "no closed form" in messages
    assert "add -y fer" in messages


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("missing.h5 -o a.pdf", "missing.h5: cannot read"),
        ("results.h5", "nothing to do"),
        ("results.h5 -o results.h5", "must end in one of .pdf"),
        ("results.h5 -o a.pdf --select golden", "golden"),
        ("results.h5 -o a.pdf --name A", "1 names were given for 2 curves"),
        ("results.h5 -o a.pdf --ylim 0 1", "above 0"),
        ("results.h5 -o a.pdf --xlim 9 1", "from a lower number"),
        ("results.h5 -o a.pdf --xlim 50 60", "no point lies between"),
        ("results.h5 -o a.pdf --size 3", "expected column, page"),
        ("results.h5 -o a.pdf --dpi nan", "from 30 to 1200"),
        ("results.h5 -o a.pdf --format csv", "add --target"),
        ("results.h5 -o a.pdf -x angle", "x can be snr, ebn0, code"),
        ("results.h5 -o a.pdf -y cost --outage", "beside an error rate"),
        ("results.h5 -o a.pdf --math --title '$\\no$'", "cannot typeset"),
        ("results.h5 --target 1e-3 -x code", "x must be snr or ebn0"),
        ("results.h5 --target 2", "between 0 and 1"),
        ("results.h5 --target 1e-3 -y cost", "not to the decoding cost"),
        ("results.h5 --target 1e-3 --reference qpsk", "must name one curve"),
    ],
)
def test_a_wrong_request_exits_with_2_and_writes_nothing(plot, tmp_path, line, cause):
    status, output, messages = plot(line)
    assert (status, output) == (2, "")
    assert cause in messages
    assert os.listdir(tmp_path) == ["results.h5"]


def test_a_failed_write_exits_with_1(plot, tmp_path):
    (tmp_path / "a.dat").mkdir()
    status, _, messages = plot("results.h5 -o a.dat")
    assert status == 1
    assert "cannot write a.dat" in messages


def test_the_version_is_the_projects():
    project = (ANALYSIS.parent / "meson.build").read_text()
    assert re.search(r"^  version: '(.*)'", project, re.MULTILINE)[1] == stbcsim.__version__


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def test_the_launcher_passes_over_a_python_without_h5py(tmp_path):
    for folder, body in (("bare", "exit 1"), ("full one", f'exec "{sys.executable}" "$@"')):
        python = tmp_path / folder / "python3"
        python.parent.mkdir()
        python.write_text(f'#!/bin/sh\necho {folder} >>"{tmp_path}/tried"\n{body}\n')
        python.chmod(0o755)
    (tmp_path / "link").symlink_to(LAUNCHER)
    path = f"{tmp_path}/bare:{tmp_path}/full one:{os.environ['PATH']}"
    done = run("./link", "--version", cwd=tmp_path, env={"PATH": path})
    assert done.stdout == f"stbcsim-plot {stbcsim.__version__}\n", done.stderr
    assert (tmp_path / "tried").read_text() == "bare\nfull one\nfull one\n"


def test_the_launcher_says_what_a_chosen_python_lacks():
    done = run(LAUNCHER, "--version", env={**os.environ, "STBCSIM_PYTHON": "false"})
    assert done.returncode == 1
    assert "h5py and Matplotlib" in done.stderr


@pytest.fixture
def installed(tmp_path):
    """The bin folder of a new virtual environment, with this package and the current releases."""
    if run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv").returncode != 0:
        pytest.skip("this Python cannot make a virtual environment")
    if run(*PIP, "download", "--retries=0", "--no-deps", "setuptools", cwd=tmp_path).returncode:
        pytest.skip("needs pip and a package index")
    install(tmp_path / "venv" / "bin", shutil.copytree(ANALYSIS, tmp_path / "analysis"))
    shutil.rmtree(tmp_path / "analysis" / "stbcsim")
    return tmp_path / "venv" / "bin"


def install(programs, package):
    done = run(*PIP, "--python", programs / "python", "install", "--no-compile", package)
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_pip_install_gives_the_command(installed, tmp_path):
    results = write(tmp_path / "results.h5", every_kind_of_point())
    done = run(installed / "stbcsim-plot", results, "--union-bound", "-o", tmp_path / "a.pdf")
    assert done.returncode == 0, done.stderr
    assert "stbcsim-plot:" not in done.stderr
    assert b"/FontFile2" in (tmp_path / "a.pdf").read_bytes()


@pytest.mark.slow
def test_these_tests_pass_with_the_current_releases(installed, tmp_path):
    install(installed, "pytest")
    install(installed, "scipy")
    shutil.copytree(ANALYSIS.parent / "tests/system/format-1", tmp_path / "tests/system/format-1")
    done = run(
        installed / "pytest", "--ignore", f"tests/{Path(__file__).name}", cwd=tmp_path / "analysis"
    )
    assert done.returncode == 0, done.stdout
