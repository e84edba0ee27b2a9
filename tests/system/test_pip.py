"""What pip gives a stranger, in a new environment. These build the last commit."""

import os
import sys

import pytest
from conftest import ROOT
from test_install import clone, run

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout"),
]

DECODE = """
import numpy as np, stbcsim
code, labels = stbcsim.Code("golden"), np.arange(16).reshape(4, 4)
X = code.encode(stbcsim.constellation("16qam")[labels])
assert (stbcsim.Decoder(code, "16qam").decode(np.eye(2), X) == labels).all()
assert stbcsim.inspect(code, "qpsk")["min_rank"] == 2
"""
SIMULATE = """
import stbcsim
try:
    curves = stbcsim.run(code="liu", modulation="qpsk", snr_db=[4, 8], output="r.h5", ranks=2)
    print(len(stbcsim.to_dataframe(curves)), "points")
except stbcsim.NotInstalledError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder, cwd=folder)
    return folder


@pytest.fixture
def tool(environment, tmp_path):
    """Runs a command of the environment, which has no stbcsim at first."""

    def call(name, *arguments, **variables):
        return run(environment / "bin" / name, *arguments, cwd=tmp_path, **variables)

    call("pip", "uninstall", "--yes", "stbcsim")
    return call


def check_all_is_there(tool):
    tool("python", "-c", DECODE)
    assert tool("python", "-c", SIMULATE) == "2 points\n"
    assert "liu" in tool("stbcsim", "show", "r.h5")
    tool("stbcsim-plot", "r.h5", "-o", "r.pdf")


def test_a_git_url(tool):
    if run("git", "rev-parse", "--is-shallow-repository", cwd=ROOT) != "false\n":
        pytest.skip("pip's partial clone of a shallow repository can make git recurse without end")
    tool("pip", "install", f"git+{ROOT.as_uri()}")
    check_all_is_there(tool)


def test_a_wheel_made_from_the_sdist(tool, tmp_path):
    tool("pip", "install", "build")
    tool("python", "-m", "build", "--outdir=dist", clone(tmp_path))
    tool("pip", "install", *tmp_path.glob("dist/*.whl"))
    check_all_is_there(tool)


def test_an_sdist_with_only_a_compiler(tool, tmp_path):
    tool("pip", "install", "build")
    tool("python", "-m", "build", "--sdist", "--outdir=dist", clone(tmp_path))
    few = tmp_path / "path"
    few.mkdir()
    for name in ("cc", "gcc", "ar", "as", "ld", "rm", "sh", "uname"):
        (few / name).symlink_to(run("sh", "-c", f"command -v {name}", cwd=few).strip())
    quick = "--config-settings=setup-args=-Doptimization=0"
    tool("pip", "install", quick, *tmp_path.glob("dist/*.tar.gz"), PATH=os.fspath(few))
    tool("python", "-c", DECODE)
    advice = tool("python", "-c", SIMULATE)
    assert all(word in advice for word in ("MPI", "HDF5", "libconfig-dev"))
    tool("stbcsim-plot", ROOT / "tests/system/format-1/results.h5", "-o", "r.pdf")


def test_the_python_alone(tool, tmp_path):
    tool("pip", "install", clone(tmp_path) / "analysis")
    assert "pip install ." in tool("python", "-c", SIMULATE)
    tool("stbcsim-plot", ROOT / "tests/system/format-1/results.h5", "-o", "r.pdf")
