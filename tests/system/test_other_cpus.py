"""Emulated CPUs choose the right vector path, and give this one's counts."""

import platform
import shutil
import subprocess

import pytest
from conftest import PROGRAM, ROOT

PRINT_COUNTS = "tests/print_counts"


def output(*command):
    done = subprocess.run(command, capture_output=True, text=True, check=False, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def needs(*tools):
    missing = [tool for tool in tools if not shutil.which(tool)]
    return pytest.mark.skipif(bool(missing), reason=f"{' and '.join(missing)} not installed")


@pytest.fixture(scope="module")
def native_counts():
    _, *counts = output(PROGRAM.parent / PRINT_COUNTS).splitlines()
    assert counts
    assert all(int(line.split()[0]) > 0 for line in counts)
    return counts


@needs("qemu-x86_64")
@pytest.mark.skipif(platform.machine() != "x86_64", reason="the build is not for x86-64")
@pytest.mark.parametrize(("cpu", "path"), [("Nehalem", "portable"), ("Haswell,check=off", "avx2")])
def test_older_x86(stbcsim, native_counts, cpu, path):
    emulator = ("qemu-x86_64", "-cpu", cpu)
    assert output(*emulator, PROGRAM.parent / PRINT_COUNTS).splitlines() == [path, *native_counts]

    campaign = stbcsim.campaign('code = "liu"; modulation = "qpsk"; snr_db = 0;')
    command = [*emulator, *stbcsim.command("run", campaign, "--simd", "avx512")]
    refused = subprocess.run(
        command, capture_output=True, text=True, check=False, cwd=stbcsim.folder
    )
    assert refused.returncode == 2
    assert "avx512" in refused.stderr


@needs("qemu-aarch64", "aarch64-linux-gnu-gcc")
def test_aarch64(tmp_path, native_counts):
    cross = ROOT / "tests" / "system" / "aarch64.ini"
    options = ("-Dprogram=false", "-Dtests=disabled", "-Dwerror=true")
    output("meson", "setup", tmp_path, ROOT, "--cross-file", cross, *options)
    output("ninja", "-C", tmp_path, PRINT_COUNTS)
    program = tmp_path / PRINT_COUNTS
    emulated = output("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", program)
    assert emulated.splitlines() == ["portable", *native_counts]

    kernels = output("aarch64-linux-gnu-objdump", "-d", tmp_path / "src" / "libkernels_portable.a")
    fused = [
        line
        for line in kernels.splitlines()
        if any(op in line for op in ("\tfml", "\tfmadd", "\tfmsub"))
    ]
    assert sum(".4s" in line for line in fused) > 0.99 * len(fused)
