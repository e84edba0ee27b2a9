"""Campaign and weights files as editors save them, includes, and the limits on their size."""

import codecs
import os
import resource

import pytest
from conftest import COUNTS, ROOT

CLEAN = """# Hélard's comparison
code = "alamouti";
modulation = "16qam";
label = "à côté";
snr_db = [0.0, 2.5];
stop = { max_frames = 500; };
"""
BASICS = 'code = "alamouti"; modulation = "qpsk"; snr_db = 0;\n'
ALAMOUTI_WEIGHTS = "[1 0; 0 1]\n[1i 0; 0 -1i]\n[0 1; -1 0]\n[0 1i; 1e0i 0]\n"


def listing(stbcsim, path, **options):
    return stbcsim("check", "--no-trial", path, **options).stdout


def refusal(stbcsim, path, **options):
    done = stbcsim("check", "--no-trial", path, status=2, **options)
    assert done.stdout == ""
    return done.stderr


def counts(row):
    return [row[column] for column in COUNTS]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "latin-1"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (codecs.BOM_UTF32_LE, "utf-32-le"),
        (codecs.BOM_UTF32_BE, "utf-32-be"),
    ],
)
def test_encodings_give_the_clean_result_and_true_lines(stbcsim, mark, encoding, line_end):
    path = stbcsim.campaign(CLEAN)
    expected = listing(stbcsim, path)
    path.write_bytes(mark + CLEAN.replace("\n", line_end).encode(encoding))
    assert listing(stbcsim, path) == expected
    path.write_bytes(mark + (CLEAN + "sed = 1;").replace("\n", line_end).encode(encoding))
    assert f"{path}:7: unknown key" in refusal(stbcsim, path)


def test_the_locale_changes_nothing(stbcsim):
    path = stbcsim.campaign(CLEAN)
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8"}
    assert listing(stbcsim, path, env=german) == listing(stbcsim, path)


def test_inputs_are_found_beside_the_file_that_names_them(stbcsim):
    stbcsim.campaign(ALAMOUTI_WEIGHTS, "mes études/codes/poids é.txt")
    stbcsim.campaign(
        '{ name = "typed"; weights_file = "poids é.txt"; tx_antennas = 2; time_slots = 2; }',
        "mes études/codes/code.cfg",
    )
    stop = stbcsim.campaign("stop = { max_frames = 2000; }; # no final newline", "stop.cfg")
    path = stbcsim.campaign(
        'code = ("alamouti",\n@include "codes/code.cfg"\n);\n'
        f'@include "{stop}"\nmodulation = "qpsk"; snr_db = 0;',
        "mes études/à faire.cfg",
    )
    stbcsim("run", path)
    built_in, typed = stbcsim.rows("à faire.h5")
    assert typed["code"] == "typed"
    assert counts(typed) == counts(built_in)
    assert typed["frames"] == 2000
    assert typed["frame_errors"] > 0


def test_lines_stay_true_through_includes(stbcsim):
    stbcsim.campaign("# one\n# two\nseed = 2;\n", "parts/good.cfg")
    stbcsim.campaign('@include "good.cfg"\nrx_antennas = 0;\n', "parts/bad.cfg")
    stbcsim.campaign(BASICS + '@include "parts/bad.cfg"\n')
    assert "parts/bad.cfg:2: rx_antennas" in refusal(stbcsim, "campaign.cfg")
    stbcsim.campaign(BASICS + '@include "parts/good.cfg"\ndecoder = "fats";\n')
    assert "campaign.cfg:3: unknown decoder" in refusal(stbcsim, "campaign.cfg")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("missing.cfg", "No such file"), (".", "is a folder"), ("/dev/zero", "is a device")],
)
def test_what_is_no_file_is_refused_by_name(stbcsim, name, cause):
    assert cause in refusal(stbcsim, name)
    stbcsim.campaign(BASICS + f'@include "{name}"\n')
    message = refusal(stbcsim, "campaign.cfg")
    assert f"campaign.cfg:2: {name}: " in message
    assert cause in message


def test_the_example_of_an_own_code_gives_the_counts_of_the_built_in(stbcsim):
    text = (ROOT / "configs" / "own-code.cfg").read_text()
    typed, built_in, _ = stbcsim.simulate(text, "--set", "snr_db=10")
    assert (typed["code"], built_in["code"]) == ("my-liu", "liu")
    assert counts(typed) == counts(built_in)
    assert typed["frame_errors"] >= 200


def test_twin_curves_resume_and_merge_like_any_other(stbcsim):
    path = stbcsim.campaign(BASICS + 'curves = ({ label = "a"; }, { label = "b"; });')
    for seed, frames in [(1, 1000), (1, 3000), (2, 500)]:
        limit = f"stop.max_frames={frames}"
        stbcsim("run", path, "-o", f"{seed}.h5", "--seed", seed, "--set", limit)
    stbcsim("merge", "-o", "all.h5", "1.h5", "2.h5")
    pooled = stbcsim.counts("all.h5")
    assert list(pooled) == [("a", 0), ("b", 0)]
    assert pooled["a", 0] == pooled["b", 0]
    assert pooled["a", 0][0] == 3500


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))


def sweep(count):
    return f"{{ from = 1e-4; to = {count}e-4; step = 1e-4; }}"


def curves(count, points):
    return f'code = {{ name = "liu"; rho = {sweep(count)}; }}; modulation = "qpsk";' + (
        f"snr_db = {sweep(points)};"
    )


OWN_CODE = 'modulation = "qpsk"; snr_db = 0; code = {{ {}; tx_antennas = 1; time_slots = 1; }};'
TOO_LARGE = {
    "4 MiB": lambda: BASICS + "#" * (5 << 20),
    "32": lambda: "code = " + "(" * 1_000_000,
    "32; does the file include itself": lambda: '@include "campaign.cfg"\n' * 2,
    "100 includes": lambda: '@include "empty"\n' * 200,
    "4 MiB\n": lambda: '@include "comment"\n' * 50,
    "250000 values": lambda: "snr_db = [" + "1," * 2_000_000,
    "256 settings": lambda: "".join(f"k{i}=1;" for i in range(300_000)),
    "4096 bytes": lambda: 'label = "' + "a" * 3_000_000 + '";',
    "32\n": lambda: OWN_CODE.format('matrix = (("' + "(" * 4000 + '"))'),
    "32 matrices": lambda: OWN_CODE.format('weights_file = "numbers"'),
    "100000 points": lambda: curves(1, 10**15),
    "100000 points\n": lambda: curves(10_000, 100_000),
    "10000 curves": lambda: curves(100_000, 1) + f"channel = {{ doppler = {sweep(100_000)}; }};",
}


@pytest.mark.parametrize("limit", TOO_LARGE)
def test_past_a_limit_comes_a_refusal_within_small_memory_and_time(stbcsim, limit):
    stbcsim.campaign("", "empty")
    stbcsim.campaign("#" * 1_000_000, "comment")
    stbcsim.campaign("1 " * 2_000_000, "numbers")
    path = stbcsim.campaign(TOO_LARGE[limit]())
    assert f"limit of {limit}" in refusal(stbcsim, path, preexec_fn=capped)


@pytest.mark.parametrize(("count", "points"), [(1, 100_000), (10_000, 10)])
def test_a_campaign_at_the_limits_loads_within_the_same_caps(stbcsim, count, points):
    text = listing(stbcsim, stbcsim.campaign(curves(count, points)), preexec_fn=capped)
    assert "100000 points" in text.splitlines()[0]
