"""scripts/common.sh: installing packages, with stand-ins for the system's tools, and counting."""

import os
import subprocess

import pytest
from conftest import ROOT

# Shell functions take the place of the commands. Only the package "present" is installed.
STAND_INS = """
dpkg-query() { [ "${!#}" = present ] && echo installed; }
apt-get() { echo "apt-get $*"; }
env() { shift; "$@"; }
"""


def bash(script):
    environment = {k: v for k, v in os.environ.items() if not k.startswith("STBCSIM_")}
    command = ["bash", "-euo", "pipefail", "-c", f". scripts/common.sh\n{script}"]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize(
    "user", ["id() { echo 0; }; sudo() { false; }", 'id() { echo 1000; }; sudo() { "$@"; }']
)
def test_only_missing_packages_are_installed(user):
    done = bash(f"{STAND_INS}{user}; need_packages present absent")
    assert done.returncode == 0
    assert done.stdout.splitlines()[-1].endswith("--no-install-recommends absent")
    assert bash(f"{STAND_INS}{user}; need_packages present").stdout == ""


def test_without_root_the_packages_are_listed():
    done = bash(STAND_INS + "id() { echo 1000; }; sudo() { false; }; need_packages present a b")
    assert (done.returncode, done.stdout) == (1, "")
    assert "apt-get install a b\n" in done.stderr


def test_the_last_line_counts_tests_and_stages_that_fail_without_one(tmp_path):
    report = tmp_path / "report.xml"
    cases = "<testcase/><testcase/><testcase><skipped/></testcase><testcase><failure/></testcase>"
    done = bash(f"""
        write_report() {{ echo '<testsuite errors="0">{cases}</testsuite>' >'{report}'; false; }}
        start_counting
        stage outer "" stage tests '{report}' write_report
        stage crash '{report}' false
        stage linter "" true
        finish_counting""")
    assert done.returncode == 1
    assert done.stdout == "FAILED: tests\nFAILED: crash\n2 passed, 2 failed, 1 skipped\n"
