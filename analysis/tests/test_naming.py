import pytest
import stbcsim
from synthetic import ALAMOUTI, curve, load, write


def names(curves):
    return [series.name for series in stbcsim.chart(curves).series]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ([{}, {"code": "bhv"}], ["liu", "bhv"]),
        ([{}, {"modulation": "16qam"}], ["QPSK", "16-QAM"]),
        ([{}, {"rx_antennas": 4, "decoder": "zf"}], ["2 Rx, ML", "4 Rx, ZF"]),
        ([{}, {"code_parameters": "rho=0.9"}], ["liu", "rho=0.9"]),
        ([{"code": "bhv"}, {"code_parameters": "rho=0.9"}], ["bhv", "liu rho=0.9"]),
        ([{}, {"channel_model": "rician", "k_factor_db": 6}], ["Rayleigh", "Rician K = 6 dB"]),
        ([{}, {"csi_error": 0.01}], ["perfect CSI", "CSI error 0.01"]),
        (
            [{"doppler": 0.1}, {"doppler": 0.1, "tx_gain_db": [0, -3]}],
            ["equal gains", "Tx gains 0/-3 dB"],
        ),
        ([{}, {"code": "alamouti", "tx_gain_db": [0] * 4}], ["liu", "alamouti"]),
        ([{}, {"estimator": "rare-event"}], ["Monte Carlo", "importance sampling"]),
        ([{}, {"decoder": "sphere"}], ["ML (fast)", "ML (sphere)"]),
        ([{}, {"decoder": "sic"}], ["ML", "SIC"]),
        (
            [{"decoder": "k-best", "list_size": size} for size in (4, 8)],
            ["K-best (K = 4)", "K-best (K = 8)"],
        ),
        ([{}, {"channel_model": "awgn"}], ["Rayleigh", "AWGN"]),
        ([{}, {"pilots": 4}, {"csi_error": 0.1}], ["perfect CSI", "4 pilots", "CSI error 0.1"]),
        ([{"revision": 4, "estimator": "auto"}, {}], ["auto", "Monte Carlo"]),
        (
            [
                {
                    "label": "a zf rare-event",
                    "own_label": 0,
                    "decoder": "zf",
                    "estimator": "rare-event",
                }
            ],
            ["a ZF importance sampling"],
        ),
        ([{}, {"code": "bhv", "estimator": "auto"}], ["liu", "bhv"]),
        ([{"label": "Ours"}, {"code": "bhv"}], ["Ours", "bhv"]),
        ([{}, {}], ["curve 0", "curve 1"]),
    ],
)
def test_names_hold_only_what_differs(tmp_path, settings, expected):
    assert names(load(tmp_path, *(curve(**each) for each in settings))) == expected


def test_a_setting_of_a_later_release_names_its_curve_and_has_no_closed_form(tmp_path):
    curves = load(tmp_path, curve(weights=ALAMOUTI), curve(weights=ALAMOUTI, shadowing=4.0))
    assert names(curves) == ["unimpaired", "shadowing 4"]
    assert stbcsim.select(curves, "shadowing=4") == curves[1:]
    assert [stbcsim.closed_form_ber(each, [10]) is None for each in curves] == [False, True]


def test_a_matrix_goes_by_its_tag(tmp_path):
    curves = load(tmp_path, curve(), curve(tx_correlation_matrix=[[1, 0.5j], [-0.5j, 1]]))
    tag = curves[1].impairments["tx_correlation_matrix"]
    assert names(curves) == ["no Tx correlation", f"Tx correlation {tag}"]
    assert stbcsim.select(curves, f"tx_correlation_matrix={tag}") == curves[1:]
    assert curves[1].settings["tx_correlation_matrix"] == ((1, 0.5j), (-0.5j, 1))


def test_equal_labels_in_several_files_are_told_apart(tmp_path):
    a = write(tmp_path / "a.h5", curve(label="Ours"))
    b = write(tmp_path / "b.h5", curve(label="Ours"))
    c = write(tmp_path / "c.h5", curve(label="Ours", modulation="8psk"))
    assert names(stbcsim.read(a, b)) == ["Ours, a", "Ours, b"]
    assert names(stbcsim.read(a, c)) == ["Ours, QPSK", "Ours, 8-PSK"]
    assert names(stbcsim.read(a, a)) == ["Ours, #1", "Ours, #2"]


@pytest.fixture
def curves(tmp_path):
    return load(
        tmp_path,
        curve(),
        curve(modulation="16qam", code_parameters="rho=0.9"),
        curve(code="bhv", csi_error=0.01, columns={"listed": [0, 0, 0]}),
        curve(code="ifs", label="x=1, y"),
    )


@pytest.mark.parametrize(
    ("conditions", "exclude", "expected"),
    [
        ([], [], [0, 1, 2, 3]),
        (["code=bhv,LIU"], [], [0, 1, 2]),
        (["bhv", "ifs"], [], [2, 3]),
        (["liu", "16-QAM"], [], [1]),
        (["Modulation=4-QAM"], ["ifs"], [0, 2]),
        (["csi_error=1e-2"], [], [2]),
        (["ML", "pilots=0"], [], [0, 1, 2, 3]),
        (["rho=0.90"], [], [1]),
        (["x=1, y"], [], [3]),
        (["listed=1", "file=results.h5"], ["label=curve 0"], [1, 3]),
    ],
)
def test_selection(curves, conditions, exclude, expected):
    assert stbcsim.select(curves, *conditions, exclude=exclude) == [curves[i] for i in expected]


@pytest.mark.parametrize(
    ("conditions", "cause"),
    [
        (["code=liu,lui"], 'no curve has code "lui"; there are "liu", "bhv", "ifs"'),
        (["modulaton=qpsk"], "did you mean modulation"),
        (["snr_db=3"], 'no point has snr_db "3"; there are 0, 2, 4'),
        (["golden"], 'no curve is called "golden"'),
        (["bhv", "16qam"], "all the conditions at once"),
    ],
)
def test_a_condition_that_finds_nothing_is_an_error(curves, conditions, cause):
    with pytest.raises(stbcsim.InputError, match=cause):
        stbcsim.select(curves, *conditions)


def test_selection_of_points(curves):
    (found,) = stbcsim.select(curves, "bhv", "snr_db=0,2", "ebn0_db=-2", exclude=["snr_db=2"])
    assert (found["snr_db"].tolist(), found["ber"].tolist()) == ([0, 4], [1e-1, 1e-4])


def test_names_follow_the_selection(curves):
    assert names(stbcsim.select(curves, "liu", "ifs", "qpsk")) == ["liu", "x=1, y"]
