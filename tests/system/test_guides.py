"""The tutorial and the recipes run as printed, and show what they say."""

import os
import re
import shlex
import subprocess

import numpy as np
import pytest
from conftest import PROGRAM, ROOT
from stbcsim import __version__, chart, crossing, read
from stbcsim.cli import main


@pytest.fixture
def follow(tmp_path, monkeypatch, capfd):
    """Saves a page's campaigns under the names that its text gives them, and runs its commands."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{PROGRAM.parent}:{os.environ['PATH']}")

    def run(page):
        text = (ROOT / "docs" / page).read_text(encoding="utf-8")
        for name, campaign in re.findall(r"as `(\S+\.cfg)`.*?```cfg\n(.*?)```", text, re.DOTALL):
            (tmp_path / name).write_text(campaign, encoding="utf-8")
        commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
        for line in commands.splitlines():
            program, *arguments = shlex.split(line)
            if program == "stbcsim-plot" and ">" not in line:
                assert main(arguments) == 0, line  # in this process, which saves a second
            else:
                subprocess.run(["sh", "-c", line], check=True, timeout=600)
        for name in re.findall(r"(?:-o |>)(\S+)", commands):
            assert (tmp_path / name).stat().st_size > 100
        output, messages = capfd.readouterr()
        assert "note:" not in messages
        return output

    return run


def test_the_tutorial(follow, tmp_path):
    assert "4 antennas, 4 time slots" in follow("tutorial.md")
    (by_angle,) = chart(read(tmp_path / "angle.h5"), x="phi").series
    assert by_angle.x[4] == np.round(np.pi / 4, 10)
    assert by_angle.low[4] < by_angle.high.min() < by_angle.low[0] / 5

    curves = read(tmp_path / "compare.h5")
    assert {curve.bits_per_channel_use for curve in curves} == {2}
    pasted_twice = read(tmp_path / "angle.h5")[4].weights, curves[0].weights
    np.testing.assert_allclose(*pasted_twice, atol=1e-12)
    rotated, *others = (crossing(series, 1e-6).db for series in chart(curves).series)
    assert all(rotated + 3 < db for db in others)


def test_the_recipes(follow, tmp_path):
    assert "Gap (dB)" in follow("recipes.md")
    deep = chart(read(tmp_path / "deep.h5"), union_bound=True)
    assert [round(series.slope) for series in deep.series] == [4, 2]
    for series in chart(read(tmp_path / "exact.h5"), closed_form=True).series:
        assert (abs(series.y - series.closed_form) < 4 * (series.high - series.low) / 3.92).all()


def test_the_version_to_cite():
    assert f"version: {__version__}\n" in (ROOT / "docs" / "CITATION.cff").read_text()
    assert f"Version {__version__}}}" in (ROOT / "README.md").read_text(encoding="utf-8")
