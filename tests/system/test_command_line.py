"""What all commands share: help, version, usage errors and standard output."""

import re

import pytest
from conftest import ROOT


def command_names(stbcsim):
    listing = stbcsim("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return [line.split()[0] for line in listing.splitlines()]


def test_every_command_has_help_with_an_example(stbcsim):
    names = command_names(stbcsim)
    assert {"run", "check", "show", "merge", "codes", "inspect", "replay"} <= set(names)
    for name in names:
        text = stbcsim(name, "--help").stdout
        assert f"Usage: stbcsim {name}" in text
        assert f"stbcsim {name}" in text.partition("Example")[2]
        assert stbcsim("help", name).stdout == text


def test_the_man_page_has_every_command_and_option(stbcsim):
    page = (ROOT / "docs" / "stbcsim.1").read_text().replace("\\-", "-")
    sections = {part.split()[0]: part for part in page.split("\n.SS ")[1:]}
    for name in command_names(stbcsim):
        for option in re.findall(r"--[a-z-]+", stbcsim(name, "--help").stdout.split("Example")[0]):
            assert option in sections[name], f"{name} {option}"
        assert name in sections


def test_version_names_the_build_and_the_vector_paths(stbcsim):
    text = stbcsim("--version").stdout
    assert re.match(r"stbcsim \d+\.\d+\.\d+\nbuild: \w+, .+\nvector paths: portable", text)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "Usage: stbcsim COMMAND"),
        (["shwo"], 'did you mean "show"'),
        (["plot", "a.h5"], "stbcsim-plot FILE.h5"),
        (["a.cfg"], "stbcsim run a.cfg"),
        (["a.h5"], "stbcsim show a.h5"),
        (["show"], "missing results file"),
        (["show", "a.h5", "b.h5"], 'unexpected argument "b.h5"'),
        (["show", "a.h5", "--cvs"], 'did you mean "--csv"'),
        (["show", "a.h5", "--csv=1"], "--csv takes no value"),
        (["show", "--", "--help"], "--help: No such file"),
        (["merge", "a.h5"], "missing -o"),
        (["merge", "a.h5", "-o"], "--output needs a value"),
        (["merge", "a.h5", "-o", "--fresh"], "--output needs a value"),
        (["run", "a.cfg", "--seed", "-1"], "--seed needs a whole number"),
        (["run", "a.cfg", "--seed=18446744073709551616"], "--seed needs a whole number"),
        (["run", "a.cfg", "--max-time", "10 years"], "--max-time needs a positive time"),
    ],
)
def test_bad_usage_names_the_cause(stbcsim, arguments, words):
    stbcsim.campaign('code = "alamouti"; modulation = "qpsk"; snr_db = 0;', "a.cfg")
    done = stbcsim(*arguments, status=2)
    assert words in done.stderr
    assert done.stdout == ""


def test_a_failed_write_to_standard_output_is_a_failure(stbcsim):
    with open("/dev/full", "w") as full:
        assert "cannot write to standard output" in stbcsim("--help", stdout=full, status=1).stderr
