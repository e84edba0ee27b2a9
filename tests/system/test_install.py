"""What `meson install` gives a stranger. These build the last commit, not the working tree."""

import os
import re
import shutil
import subprocess

import pytest
import test_manual
from conftest import ROOT

pytestmark = pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")

CAMPAIGN = 'code = "liu"; modulation = "qpsk"; snr_db = [4, 8]; stop = { max_frames = 1000; };'
QUICK = "-Doptimization=0"


def run(*command, cwd, **variables):
    environment = {**os.environ, **variables}
    for name in ("LD_LIBRARY_PATH", "PYTHONPATH", "STBCSIM", "STBCSIM_PARTS"):
        environment.pop(name, None)
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def clone(folder):
    run("git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), "clone", cwd=folder)
    return folder / "clone"


def unpack_release(folder):
    checkout = clone(folder)
    run("meson", "setup", "build", "-Dprogram=false", "-Dtests=disabled", cwd=checkout)
    run("meson", "dist", "-C", "build", "--no-tests", "--formats=gztar", cwd=checkout)
    (archive,) = checkout.glob("build/meson-dist/*.tar.gz")
    run("tar", "xf", archive, cwd=folder)
    shutil.rmtree(checkout)
    (source,) = folder.glob("stbcsim-*")
    return source


@pytest.fixture(
    scope="module",
    params=[(clone, "gcc"), pytest.param((unpack_release, "clang"), marks=pytest.mark.slow)],
    ids=["git", "dist"],
)
def prefix(request, tmp_path_factory):
    """An installation whose source and build folders are gone."""
    fetch, compiler = request.param
    folder = tmp_path_factory.mktemp("install")
    source = fetch(folder)
    options = (f"--prefix={folder / 'prefix'}", "-Dtests=disabled", QUICK)
    run("meson", "setup", "build", *options, cwd=source, CC=shutil.which(compiler) or "cc")
    run("meson", "install", "-C", "build", cwd=source)
    shutil.rmtree(source)
    return folder / "prefix"


def test_the_programs_run_and_draw(prefix, stbcsim):
    stbcsim.simulate(CAMPAIGN, output="built.h5")
    run(prefix / "bin/stbcsim", "run", "campaign.cfg", "-o", "installed.h5", cwd=stbcsim.folder)
    assert stbcsim.counts("installed.h5") == stbcsim.counts("built.h5")
    run(prefix / "bin/stbcsim-plot", "installed.h5", "-o", "figure.pdf", cwd=stbcsim.folder)
    assert (stbcsim.folder / "figure.pdf").read_bytes().startswith(b"%PDF")


def test_the_examples_and_the_manual_are_there(prefix):
    examples = prefix / "share/stbcsim"
    run(prefix / "bin/stbcsim", "check", "--no-trial", "configs/quickstart.cfg", cwd=examples)
    assert os.access(examples / "configs/paper/reproduce", os.X_OK)
    assert (examples / "jobs/campaign.sbatch").is_file()
    assert (prefix / "share/man/man1/stbcsim.1").is_file()
    assert (prefix / "share/doc/stbcsim/docs/install.md").is_file()


def test_the_installed_manual_has_its_index_and_no_dead_link(prefix):
    manual = prefix / "share/doc/stbcsim"
    for page in [manual / "README.md", *manual.glob("docs/*.md")]:
        test_manual.test_links(page)


def test_the_installed_python_calls_the_installed_parts(prefix, tmp_path):
    moved = shutil.copytree(prefix, tmp_path / "moved", symlinks=True)
    script = """import stbcsim
print(stbcsim.run(code=stbcsim.Code("liu"), modulation="qpsk", snr_db=0))
print(stbcsim.installation.locate("library"))"""
    printed = run(moved / "bin/stbcsim-python", "-c", script, cwd=tmp_path)
    assert "1 point at 0 dB" in printed and str(moved) in printed


def test_the_documented_c_program_decodes(prefix, tmp_path):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S))
    (tmp_path / "example.c").write_text(blocks["c"])
    output = run("sh", "-ec", blocks["sh"], cwd=tmp_path, PREFIX=str(prefix))
    pairs = re.findall(r"sent +(\d+), decided +(\d+)", output)
    assert len(pairs) == 8 and all(sent == decided for sent, decided in pairs)
    assert "minimum determinant 10.24\n" in output


def test_the_library_exports_its_headers_functions_and_needs_only_libc(prefix):
    headers = "".join(path.read_text() for path in prefix.glob("include/stbc/*.h"))
    declared = set(re.findall(r"^STBC_API [^(]*?(\w+)\(", headers, re.M))
    symbols = run("nm", "--dynamic", "--defined-only", "lib/libstbc.so", cwd=prefix)
    assert {line.split()[-1] for line in symbols.splitlines()} == declared
    needed = re.findall(r"NEEDED +(\w+)", run("objdump", "-p", "lib/libstbc.so", cwd=prefix))
    assert set(needed) <= {"libc", "libm", "ld"}
