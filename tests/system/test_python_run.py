"""`stbcsim.run` is the program, and what it gives goes straight into the other calls."""

import os
import re
import signal
import subprocess
import tempfile

import h5py
import numpy as np
import pytest
import stbcsim as package
from conftest import COUNTS, PROGRAM, ROOT
from stbcsim import Code, InputError, run

SMALL = {"code": "alamouti", "modulation": "qpsk", "snr_db": 4, "stop": {"max_frames": 2000}}
PYTHON = PROGRAM.with_name("stbcsim-python")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def counts(curves):
    rows = package.to_dataframe(curves).to_dict("records")
    return {(row["label"], row["snr_db"]): tuple(row[key] for key in COUNTS) for row in rows}


def test_the_counts_are_the_programs(stbcsim, tmp_path):
    stbcsim.simulate("""
        code = ("golden", { name = "liu"; rho = [0.5, 1.0]; });  modulation = "qpsk";
        snr_db = 0:4:8;  seed = 18446744073709551615;  stop = { max_frames = 1000; };
        channel = { model = "rician"; rx_correlation = "[1, 0.5j; -0.5j, 1]"; csi_error = 0.01; };
    """)
    before = set(tmp_path.iterdir())
    correlation = np.array([[1, 0.5j], [-0.5j, 1]])
    curves = run(
        code=[Code("golden"), {"name": "liu", "rho": np.array([0.5, 1])}],
        modulation="qpsk",
        snr_db=range(0, 9, 4),
        seed=np.uint64(2**64 - 1),
        stop={"max_frames": 1e3, "precision": None},
        channel={"model": "rician", "rx_correlation": correlation, "csi_error": np.float32(0.01)},
        ranks=2,
    )
    assert counts(curves) == stbcsim.counts("results.h5")
    assert set(tmp_path.iterdir()) == before
    assert package.to_dataframe(curves[1:])["rho"].tolist() == [0.5] * 3 + [1] * 3


def test_a_file_is_overridden_and_resumed(stbcsim, capsys):
    file = stbcsim.campaign('code = "golden"; modulation = "qpsk"; snr_db = 0;', "-mine.cfg")
    run(file.name, snr_db=[2, 5], label="a, b")
    (curve,) = run(file, snr_db=(5, 6), label="a, b")
    assert "resuming with 1 of 2" in capsys.readouterr().err
    assert (curve.label, curve["snr_db"].tolist()) == ("a, b", [5, 6])
    assert len(stbcsim.rows("./-mine.h5")) == 3


def test_codes_and_points_as_objects(tmp_path):
    golden = Code("golden")
    rows = golden.weights.reshape(8, 4).tolist()
    (tmp_path / "w.txt").write_text("\n".join(" ".join(map(str, row)) for row in rows))
    from_file = {"name": "c", "weights_file": "w.txt", "tx_antennas": 2, "time_slots": 2}
    codes = [golden, Code("b", weights=golden.weights), from_file]
    curves = run(**{**SMALL, "code": codes, "modulation": package.constellation("8psk")})
    assert len(curves) == 3 and len(set(counts(curves).values())) == 1
    (curve,) = run(
        **{**SMALL, "code": Code(matrix=r"\begin{bmatrix} s_1 & a s_2 \end{bmatrix}", a=2)}
    )
    assert curve.weights[2, 0, 1] == 2 * curve.weights[0, 0, 0]


def test_the_numbers_of_a_typed_code_and_a_list_size_are_columns():
    codes = [Code(matrix="[s1 a*s2; s2 s1]", a=a) for a in (-2, 1e-05)]
    table = package.to_dataframe(run(**{**SMALL, "code": codes}, decoder="k-best", list_size=3))
    assert table[["a", "list_size"]].values.tolist() == [[-2, 3], [1e-05, 3]]


def test_a_coded_link(stbcsim):
    stbcsim.simulate("""
        code = "alamouti";  modulation = "qpsk";  snr_db = 0;  stop = { max_frames = 50; };
        curves = ({ channel = { profile = "tdl-a"; delay_spread = 3e-7; subcarrier_spacing = 3e4; };
                    outer_code = { name = "nr"; rate = "2/3"; n = 150; }; });
    """)
    short = {**SMALL, "snr_db": 0, "stop": {"max_frames": 50}}
    outer = {"name": "nr", "rate": 2 / 3, "n": 150}
    channel = {"profile": "tdl-a", "delay_spread": 3e-7, "subcarrier_spacing": 3e4}
    assert counts(run(**short, outer_code=outer, channel=channel)) == stbcsim.counts("results.h5")
    axes = package.figure(run(**short, outer_code=[None, outer]), y="fer").axes[0]
    assert "uncoded" in axes.get_legend().get_texts()[0].get_text()
    assert axes.get_ylabel() != package.figure(run(**short)).axes[0].get_ylabel()


@pytest.mark.parametrize(
    "label", ['"; seed = 2; #', r"$\theta$ & \n \\ 100%", "“ρ” − 1\u00a0\u200d\t'x'", "0:5:10"]
)
def test_text_stays_text(label):
    assert run(**SMALL, label=label)[0].label == label


@pytest.mark.parametrize(
    "mistake, message",
    [
        ({"code": "lui"}, '^unknown code "lui".*liu'),
        ({"snr": 3}, '^unknown key "snr"'),
        ({"stop": {"precision": -1}, "ranks": 2}, "^precision"),
        ({"snr_db": np.nan}, "snr_db"),
        ({"snr_db": object()}, "snr_db cannot be"),
        ({"stop": {"a = 1; b": 2}}, "cannot be a key"),
        ({"ranks": 0}, "ranks"),
        ({"modulation": [4, 16]}, "sizes or points"),
        ({"code": "[s1 s2]"}, "under the key matrix"),
        ({"outer_code": "nr"}, "needs n, and either k or a rate"),
    ],
)
def test_a_mistake_has_the_readers_message(mistake, message, capsys):
    with pytest.raises(InputError, match=message):
        run(**{**SMALL, **mistake})
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("ranks", [pytest.param(1, marks=pytest.mark.slow), 2])
def test_an_interrupt_saves(ranks, tmp_path):
    endless = {**SMALL, "stop": {"max_frames": 1e15}}
    with subprocess.Popen(
        [PYTHON, "-c", f"import stbcsim; stbcsim.run(**{endless}, ranks={ranks})"],
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "TMPDIR": str(tmp_path)},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as python:
        assert any("0/1 points" in line for line in python.stderr)
        os.killpg(python.pid, signal.SIGINT)
        saved = re.search(r"KeyboardInterrupt: .* are in (.*?);", python.stderr.read())[1]
    so_far = package.read(saved)[0]["frames"][0]
    with pytest.warns(UserWarning, match="stopped early"):
        (curve,) = run(**endless, output=saved, max_time=0.5)
    assert curve["frames"][0] > so_far > 0


def test_the_natural_calls():
    curves = run(**{**SMALL, "snr_db": [0, 4, 8], "rx_antennas": [1, 2]})
    curve, chart = curves[1], package.chart(curves)
    db = package.crossing(chart.series[1], 1e-2).db
    assert 0 < db == package.crossing(curve, 1e-2).db
    for shown in (chart, curves, curve):
        assert f"{db:.2f}" in repr(package.target_table(shown, 1e-2))
        assert package.figure(shown)._repr_png_().startswith(b"\x89PNG")
    assert package.target_table(curves, 1e-2, reference=curve).rows[1][4] == 0
    assert repr(curve) == f"<Curve '{curve.label}': 3 points from 0 to 8 dB>"
    assert f"{curve['ber'][0]:.3e}" in str(curve)
    with pytest.raises(InputError, match="one curve"):
        package.crossing(curves, 1e-2)
    with pytest.raises(InputError, match="expected curves"):
        package.figure("results.h5")
    with pytest.raises(InputError, match="give y to chart"):
        package.figure(chart, y="fer")
    with pytest.raises(InputError, match="what figure"):
        package.save(curves, "ber.pdf")


def test_a_file_that_h5py_has_open_for_writing_is_read():
    expected = counts(run(**SMALL, output="r.h5"))
    with h5py.File("r.h5", "r+"):
        assert counts(package.read("r.h5")) == expected


def test_without_the_compiled_parts_the_calls_say_what_to_install(monkeypatch):
    monkeypatch.delenv("STBCSIM_PARTS")
    with pytest.raises(package.NotInstalledError, match="pip install"):
        run(**SMALL)


def test_the_manuals_examples(tmp_path):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)
    subprocess.run([PYTHON, "-c", "\n".join(blocks)], check=True)
    assert (tmp_path / "ber.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_designing_a_code():
    script = [PYTHON, ROOT / "docs/design_a_code.py"]
    printed = subprocess.run(script, check=True, stdout=subprocess.PIPE, text=True).stdout
    by_determinant, by_ber = map(float, re.findall(r"rho = ([\d.]+)", printed))
    assert by_determinant == pytest.approx(np.arctan((1 + 5**0.5) / 2), abs=1e-3)
    assert by_ber == pytest.approx(1.06, abs=0.02)  # as the manual says
