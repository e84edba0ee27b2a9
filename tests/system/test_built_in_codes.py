"""The built-in codes have the invariants in the manual, and can be copied into a campaign."""

import csv
import math
import re

import h5py
import pytest
from conftest import ROOT, assert_agrees

PAGE = (ROOT / "docs" / "built-in-codes.md").read_text(encoding="utf-8")
PROPERTIES = {
    row[0].split("`")[1]: row
    for line in PAGE.split("\n## ")[1].splitlines()
    if line.startswith("| `") and (row := [cell.strip() for cell in line.split("|")[1:-1]])
}
BRIEF = 'modulation = "qpsk"; snr_db = 40; stop = { max_frames = 1; };'

# As release 1.0.0 stored them.
RELEASED = {
    '"3d-mimo"': 0x914982C5A12FF342,
    '"alamouti"': 0xC754D5B86FE7E882,
    '"bhv"': 0xC303C02364C7D242,
    '"ciod"': 0x869CF70520BBBBB2,
    '"cod34"': 0xDB3F695DE6D1F75A,
    '"djabba"': 0xD870AD0EDB3A6F42,
    '"golden"': 0x31E3848F5ACDE272,
    '"ifs"': 0x7E678CF2F8B33542,
    '"ifs-rate1"': 0x2F346C5025BB40D2,
    '"jafarkhani"': 0x3D8E1A1D6C7DF032,
    '"liu"': 0x66D54D5443234642,
    '"srinath-rajan"': 0x156DFB0D55BD4842,
    '"vblast"': 0x775D8B5386D1720B,
    '{ name = "djabba"; rho = 0.9; }': 0x2592D14DA1628342,
    '{ name = "liu"; rho = 0.9; }': 0xF8D51A3D6A155A42,
    '{ name = "vblast"; tx_antennas = 3; }': 0xCCA2B688358A67E1,
}


def fingerprints(stbcsim, text):
    stbcsim.simulate(text + BRIEF, "--fresh")
    with h5py.File(stbcsim.folder / "results.h5") as file:
        curves = sorted(file["curves"].values(), key=lambda curve: curve.attrs["index"])
        return [int(curve.attrs["fingerprint"]) for curve in curves]


def inspect(stbcsim, *arguments):
    return list(csv.DictReader(stbcsim("inspect", *arguments, "--csv").stdout.splitlines()))


def test_the_manual_has_every_code_with_its_mark_and_its_evidence(stbcsim):
    lines = stbcsim("codes").stdout.split("\n\n")[0].splitlines()[1:]
    marked = [f"`{line.split()[0]}`{' †' * (' * ' in line)}" for line in lines]
    assert marked == [row[0] for row in PROPERTIES.values()]
    evidence = PAGE.split("| Code | Reference |")[1]
    assert re.findall(r"`([\w-]+)`", evidence) == list(PROPERTIES)


@pytest.mark.slow
def test_the_invariants(stbcsim):
    for found, row in zip(inspect(stbcsim, *PROPERTIES), PROPERTIES.values(), strict=True):
        exact, square = found["min_det_exact"] == "true", found["modulation"] == "qpsk"
        assert row[1:7] == [
            "{tx_antennas}×{time_slots}, {symbols}".format(**found),  # noqa: RUF001
            found["min_rank"],
            f"{'' if exact else '≤ '}{float(found['min_det']):.6g}",
            found["min_det_count"] if exact else "\N{EN DASH}",
            found["exponent_any"]
            + " / "
            + (found["exponent_square_qam"] if square else "\N{EN DASH}"),
            f"{float(found['papr_db']):.2f}",
        ], found["code"]


@pytest.mark.parametrize(
    ("arguments", "min_det"),
    [
        (["ifs-fgd"], 1),
        (["silver"], 16 / 7),
        (["damen-2x2"], 0.00299162),
        (["damen-2x2", "--set", "lam=0.521"], (4 * 0.059076) ** 2),
    ],
)
def test_determinants_with_16qam(stbcsim, arguments, min_det):
    (found,) = inspect(stbcsim, *arguments, "-m", "16qam")
    assert float(found["min_det"]) == pytest.approx(min_det, rel=1e-4)


def test_orthogonal_designs_have_their_exact_error_rate(stbcsim):
    designs = {"tarokh-g3": (3, 1 / 2), "tarokh-g4": (4, 1 / 2), "lte-sfbc-fstd": (2, 1)}
    designs |= {f"{name}{n}": (n, 3 / 4) for name in ("tarokh-h", "ostbc34-") for n in (3, 4)}
    rest = 'modulation = "qpsk"; rx_antennas = 1; snr_db = 10; stop = { frame_errors = 3000; };'
    for row in stbcsim.simulate(f"code = {list(designs)}; {rest}"):
        order, rate = designs[row["code"]]
        gain = 10 / (2 * order * rate)
        p = (1 - math.sqrt(gain / (1 + gain))) / 2
        terms = (math.comb(order - 1 + k, k) * (1 - p) ** k for k in range(order))
        assert_agrees(row, "ber", p**order * sum(terms))


def test_the_released_codes_keep_their_fingerprints(stbcsim):
    assert fingerprints(stbcsim, f"code = ({', '.join(RELEASED)});") == list(RELEASED.values())


def test_a_printed_definition_is_the_code(stbcsim):
    printed = [stbcsim("codes", name).stdout for name in PROPERTIES]
    assert all(text.startswith("# ") and " See " in text.replace("\n#", "") for text in printed)
    curves = ",".join(f"{{\n{text}}}" for text in printed)
    pasted = fingerprints(stbcsim, f"rx_antennas = 4; curves = ({curves});")
    assert pasted == fingerprints(stbcsim, f"rx_antennas = 4; code = {list(PROPERTIES)};")
