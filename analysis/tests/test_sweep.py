import io

import numpy as np
import pytest
import stbcsim
from stbcsim.drawing import drawing
from stbcsim.pgfplots import pgfplots_data
from synthetic import ALAMOUTI, VBLAST, curve, load, square_qam, vblast, write


def lines(curves, x, **options):
    chart = stbcsim.chart(curves, x=x, **options)
    return {s.name: list(zip(s.x.tolist(), s.y.tolist())) for s in chart.series}


def rotated(phi, ber, **settings):
    settings = {"code_parameters": f"phi={phi}", **settings}
    return curve(ber, weights=VBLAST * np.exp(1j * phi), **settings)


def test_a_line_for_each_snr_in_the_order_of_the_parameter(tmp_path):
    curves = load(tmp_path, rotated(0.5, [0.2, 0.02]), rotated(-1, [0.1, 0.01, 0.001]))
    assert lines(curves, "phi") == {
        "SNR 0 dB": [(-1, 0.1), (0.5, 0.2)],
        "SNR 2 dB": [(-1, 0.01), (0.5, 0.02)],
        "SNR 4 dB": [(-1, 0.001)],
    }
    one = stbcsim.select(curves, "snr_db=2")
    assert lines(one, "code.PHI") == {"liu, QPSK, SNR 2 dB": [(-1, 0.01), (0.5, 0.02)]}
    assert stbcsim.figure(stbcsim.chart(one, x="phi")).axes[0].get_xlabel() == r"$\phi$"


@pytest.mark.parametrize(
    ("name", "shared"),
    [
        ("csi_error", {}),
        ("rx_antennas", {}),
        ("pilots", {}),
        ("shadowing", {}),
        ("k_factor_db", {"channel_model": "rician"}),
        ("list_size", {"decoder": "k-best"}),
    ],
)
def test_any_setting_with_a_line_for_each_code(tmp_path, name, shared):
    curves = [curve([0.1 / n], code=c, **{name: n}, **shared) for n in (1, 2) for c in "ab"]
    points = [(1, 0.1), (2, 0.05)]
    assert lines(load(tmp_path, *curves), name) == {"a, SNR 0 dB": points, "b, SNR 0 dB": points}


@pytest.mark.parametrize(
    ("name", "swept"),
    [
        ("k_factor_db", [{"channel_model": "rician", "k_factor_db": k} for k in (3, 6)]),
        ("pilots", [{"pilots": 3}, {"pilots": 6}]),
        ("rho", [{"code_parameters": "rho=3"}, {"code_parameters": "rho=6"}]),
    ],
)
def test_a_curve_without_the_setting_is_not_drawn_at_0(tmp_path, name, swept):
    curves = load(tmp_path, curve([0.3]), *(curve([0.1], **each) for each in swept))
    with pytest.warns(UserWarning, match=f'"curve 0" is left out: it sets no {name}'):
        assert list(lines(curves, name).values()) == [[(3, 0.1), (6, 0.1)]]


@pytest.mark.parametrize(
    "other",
    [
        {"weights": ALAMOUTI},
        {"constellation": square_qam(4)},
        {"shadowing": 3},
        {"line_of_sight": np.eye(2, dtype=complex)},
    ],
)
def test_curves_that_differ_in_more_are_never_joined(tmp_path, other):
    curves = load(tmp_path, curve([0.1], doppler=1), curve([0.2], doppler=2, **other))
    with pytest.warns(UserWarning, match="no two curves differ in doppler alone"):
        assert list(lines(curves, "doppler").values()) == [[(1, 0.1)], [(2, 0.2)]]


def test_a_revision_that_follows_from_the_setting_does_not_break_the_line(tmp_path):
    curves = load(tmp_path, curve([0.1]), curve([0.2], doppler=1.0, revision=4))
    assert list(lines(curves, "doppler").values()) == [[(0, 0.1), (1, 0.2)]]


def test_files_join_but_a_corrected_code_stays_apart_from_the_old_one(tmp_path):
    files = [write(tmp_path / f"{phi}.h5", rotated(phi, [0.1])) for phi in (1, 2)]
    assert list(lines(stbcsim.read(*files), "phi").values()) == [[(1, 0.1), (2, 0.1)]]
    old = [rotated(phi, [0.3], columns={"listed": [0]}) for phi in (1, 2, 3)]
    found = lines(load(tmp_path, rotated(1, [0.1]), rotated(2, [0.1]), *old), "phi")
    assert list(found.values()) == [[(1, 0.1), (2, 0.1)], [(1, 0.3), (2, 0.3), (3, 0.3)]]


def test_a_label_loses_the_word_for_the_setting(tmp_path):
    curves = [curve([0.1], label=f"{who} 2 rx={n}", rx_antennas=n) for who in "AB" for n in (1, 2)]
    assert list(lines(load(tmp_path, *curves), "rx")) == ["A 2, SNR 0 dB", "B 2, SNR 0 dB"]


def test_curves_of_several_bit_rates_meet_at_their_common_ebn0(tmp_path):
    def streams(n):
        levels = {"ebn0_db": [8.0], "snr_db": [8 + 10 * np.log10(2 * n)]}
        shape = {"tx_antennas": n, "symbols": n, "weights": vblast(n)}
        return curve([0.1], code_parameters=f"tx_antennas={n}", columns=levels, **shape)

    found = lines(load(tmp_path, streams(1), streams(2)), "tx_antennas")
    assert found == {"liu, QPSK, Eb/N0 8 dB": [(1, 0.1), (2, 0.1)]}


def test_names_stand_along_the_axis(tmp_path):
    decoders = [{}, {"decoder": "sic"}, {"decoder": "k-best", "list_size": 8}]
    chart = stbcsim.chart(load(tmp_path, *(curve([0.1], **d) for d in decoders)), x="decoder")
    ticks = stbcsim.figure(chart).axes[0].get_xticklabels()
    assert [tick.get_text() for tick in ticks] == ["ML", "SIC", "K-best (K = 8)"]
    assert "# x = 1: SIC\n" in pgfplots_data(chart)


def test_each_point_keeps_its_own_marks_and_theory(tmp_path):
    caveats = {1: "", 2: "partial search"}
    curves = [
        curve([0.1], weights=ALAMOUTI, rx_antennas=n, columns={"caveat": [caveats[n]]})
        for n in (2, 1)
    ]
    curves = load(tmp_path, *curves)
    chart = stbcsim.chart(curves, x="rx_antennas", closed_form=True, outage=True)
    data = np.genfromtxt(io.StringIO(pgfplots_data(chart)), names=True)
    assert (data["rx_antennas"].tolist(), data["caveat_1"].tolist()) == ([1, 2], [0, 1])
    for row, each in zip(data[::-1], curves):
        assert row["exact_1"] == stbcsim.closed_form_ber(each, 0)
        assert row["outage_1"] == stbcsim.outage_probability(each, 0).probability
    assert chart.series[0].slope is None


def test_values_over_decades_get_a_logarithmic_axis(tmp_path):
    def is_log(values, **options):
        curves = load(tmp_path, *(curve(doppler=value) for value in values))
        return drawing(stbcsim.chart(curves, x="doppler"), **options).x_is_log

    assert is_log([1e-4, 1e-3, 1e-2])
    assert not is_log([1e-4, 1e-3, 1e-2], x_scale="linear")
    assert not is_log([0.01, 0.25, 0.5, 0.75, 1])
    assert not is_log([0.0, 1e-3, 1e-1])
    with pytest.raises(stbcsim.InputError, match="needs numbers above 0"):
        is_log([0.0, 1e-3], x_scale="log")


def test_a_wrong_name_is_answered_with_what_was_swept(tmp_path):
    curves = load(tmp_path, rotated(1, [0.1], doppler=0.1), rotated(2, [0.1], doppler=0.2))
    with pytest.raises(stbcsim.InputError, match="x can be snr, ebn0, doppler, phi$"):
        stbcsim.chart(curves, x="angle")
    with pytest.raises(stbcsim.InputError, match="did you mean doppler"):
        stbcsim.chart(curves, x="dopler")


def test_coherence_is_drawn_in_channel_uses(tmp_path):
    curves = load(tmp_path, *(curve([0.1], coherence=length) for length in (0, 16, -1)))
    assert stbcsim.select(curves, "coherence=block") == curves[2:]
    assert stbcsim.chart(curves[:2], x="coherence").series[0].x.tolist() == [1, 16]
    axes = stbcsim.figure(stbcsim.chart(curves, x="coherence")).axes[0]
    assert [tick.get_text() for tick in axes.get_xticklabels()] == ["1", "16", "block"]
