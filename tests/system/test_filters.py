"""zf and mmse on constellations that are not centred, circular or aligned with the axes."""

import cmath

import h5py
import pytest
from conftest import assert_agrees

OFFSET_QPSK = [0.5 - 0.5j, 0.5 + 1.5j, 2.5 - 0.5j, 2.5 + 1.5j]
RECTANGLE = [complex(re, im) for re in (-3, -1, 3, 1) for im in (-1, 1)]
ON_OFF = [0, 1]
PAM = [-3, -1, 3, 1]
STAR = [1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 2.73, 2.73j, -2.73, -2.73j]


def campaign(points, decoder, code="vblast", snr_db=8, rx=2, frames=20000):
    pairs = ", ".join(f"[{z.real:.17e}, {z.imag:.17e}]" for z in map(complex, points))
    return f"""code = "{code}"; modulation = {{ name = "own"; points = ({pairs}); }};
        decoder = "{decoder}"; snr_db = {snr_db}; rx_antennas = {rx};
        stop = {{ max_frames = {frames}; }};"""


def turned(points, angle):
    return [z * cmath.exp(1j * angle) for z in points]


# From a separate double-precision simulator, with their standard errors.
@pytest.mark.parametrize("angle", [0, 0.6, cmath.pi / 2])
@pytest.mark.parametrize(
    ("points", "decoder", "snr_db", "reference"),
    [
        (OFFSET_QPSK, "mmse", 8, (0.131914, 0.000306)),
        (RECTANGLE, "mmse", 10, (0.1137749, 0.000252)),
        ([1j, -1j], "zf", 3, (0.09123185, 0.000303)),
    ],
)
def test_the_rate_is_the_reference_at_any_angle(stbcsim, points, decoder, snr_db, reference, angle):
    text = campaign(turned(points, angle), decoder, snr_db=snr_db, frames=200000)
    assert_agrees(stbcsim.simulate(text)[0], "ber", *reference)


@pytest.mark.parametrize("decoder", ["zf", "mmse"])
def test_points_on_any_line_are_one_unknown(stbcsim, decoder):
    """One antenna gives two equations. An offset costs only its energy, here half of it all."""
    (real,) = stbcsim.simulate(campaign(PAM, decoder, snr_db=15, rx=1), output="real.h5")
    moved = turned([z + 1 + 2j for z in PAM], 2)
    (row,) = stbcsim.simulate(campaign(moved, decoder, snr_db=18.0103, rx=1))
    assert_agrees(row, "ber", real["ber"], (real["ber_high"] - real["ber_low"]) / (2 * 1.96))


def outcome(stbcsim, points, decoder, code):
    (row,) = stbcsim.simulate(campaign(points, decoder, code))
    with h5py.File(stbcsim.folder / "results.h5") as file:
        (curve,) = file["curves"].values()
        return curve.attrs["fingerprint"], row["bit_errors"]


# The fingerprint and the bit errors of release 1.0.0.
@pytest.mark.parametrize(
    ("points", "decoder", "code", "released"),
    [
        (STAR, "mmse", "ifs", (2181587559332392322, 100514)),
        (PAM, "mmse", "golden", (3704255193860162722, 16470)),
        (ON_OFF, "zf", "vblast", (1058828136960111869, 2336)),
        (OFFSET_QPSK, "zf", "golden", (3321015168253360168, 30747)),
        (RECTANGLE, "zf", "vblast", (11773466450413320557, 22347)),
        (RECTANGLE, "mmse", "alamouti", (17053566799382241426, 3653)),
        ([1j, -1j], "zf", "jafarkhani", (3208450010029246848, 17)),
    ],
)
def test_a_filter_that_was_right_keeps_its_results(stbcsim, points, decoder, code, released):
    assert outcome(stbcsim, points, decoder, code) == released


@pytest.mark.parametrize(
    ("points", "decoder", "code", "released"),
    [
        (ON_OFF, "mmse", "vblast", (3070958902258850075, 2100)),
        (RECTANGLE, "mmse", "liu", (6531522067398779602, 66101)),
        (OFFSET_QPSK, "mmse", "golden", (17298347111419947050, 24138)),
        ([1j, -1j], "mmse", "vblast", (12041888215304148955, 1473)),
        ([1, 1j], "zf", "vblast", (14130440088993069981, 4488)),
    ],
)
def test_a_corrected_filter_does_not_pool_with_the_old(stbcsim, points, decoder, code, released):
    fingerprint, bit_errors = outcome(stbcsim, points, decoder, code)
    assert fingerprint != released[0]
    assert bit_errors < released[1]


def test_longer_lists_come_nearer_to_ml(stbcsim):
    rows = stbcsim.simulate(
        """code = "golden"; modulation = "qpsk"; snr_db = 10; stop = { max_frames = 50000; };
        curves = ({ decoder = ["mmse", "sic"]; }, { decoder = "k-best"; list_size = [1, 2, 256]; },
                  { decoder = "fast"; });"""
    )
    mmse, sic, one, two, whole, fast = (row["bit_errors"] for row in rows)
    assert mmse > sic == one > two > whole == fast
    assert rows[3]["label"] == "golden qpsk k-best K=2"


def test_a_list_size_that_no_curve_uses_is_refused(stbcsim):
    path = stbcsim.campaign('code = "liu"; modulation = "qpsk"; snr_db = 0; list_size = 4;')
    assert "list_size has no effect on fast" in stbcsim("check", path, status=2).stderr


@pytest.mark.parametrize(
    "decoders",
    ['decoder = ["fast", "k-best"];', 'curves = ({ decoder = "fast"; }, { decoder = "k-best"; });'],
)
def test_list_sizes_sweep_k_best_alone(stbcsim, decoders):
    rows = stbcsim.simulate(
        f"""code = "golden"; modulation = "qpsk"; snr_db = 5; list_size = [4, 16]; {decoders}"""
    )
    labels = [row["label"].removeprefix("golden qpsk ") for row in rows]
    assert labels == ["fast", "k-best K=4", "k-best K=16"]
