import io
import re

import matplotlib
import numpy as np
import pytest
import stbcsim
from stbcsim import style
from stbcsim.drawing import drawing
from stbcsim.pgfplots import pgfplots_data, pgfplots_picture
from synthetic import (
    ALAMOUTI,
    HOSTILE_LABELS,
    compile_latex,
    curve,
    every_kind_of_point,
    load,
    needs_latex,
)


def axes_of(curves, y="ber", **options):
    return stbcsim.figure(stbcsim.chart(curves, y, **options)).axes[0]


def legend_of(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


def points(axes, wanted):
    return [tuple(xy) for line in axes.lines if wanted(line) for xy in line.get_xydata()]


def circles(axes, hollow):
    return points(
        axes, lambda line: line.get_marker() == "o" and (line.get_mfc() == "white") == hollow
    )


def arrows(axes):
    return points(axes, lambda line: not isinstance(line.get_marker(), str))


def test_each_kind_of_point_has_its_own_mark(tmp_path):
    axes = axes_of(load(tmp_path, every_kind_of_point(label="A")))
    assert circles(axes, hollow=False) == [(0, 1e-1), (2, 1e-2)]
    assert circles(axes, hollow=True) == [(4, 1e-3), (6, 5e-5)]
    assert points(axes, lambda line: line.get_marker() == "x") == [(2, 1e-2), (6, 5e-5)]
    assert arrows(axes) == [(8, 1e-7)]
    assert points(axes, lambda line: line.get_marker() == "_")[:2] == [(0, 0.08), (0, 0.125)]
    assert legend_of(axes) == [
        "A",
        "Monte Carlo",
        "importance sampling",
        "not converged",
        "no errors: upper limit",
    ]
    assert axes.get_ylim() == (1e-8, 1)


@pytest.mark.parametrize(("y", "factor"), [("ber", 1), ("ser", 2), ("fer", 4)])
def test_a_point_without_errors_is_never_on_the_line(tmp_path, y, factor):
    axes = axes_of(load(tmp_path, curve([1e-2, 0, 1e-6])), y)
    line = points(axes, lambda line: line.get_linestyle() == "-" and line.get_marker() == "None")
    np.testing.assert_equal(line, [(0, factor * 1e-2), (2, np.nan), (4, factor * 1e-6)])
    assert arrows(axes) == [(2, 1e-7)]


def test_only_upper_limits_make_a_figure_and_no_points_do_not(tmp_path):
    assert arrows(axes_of(load(tmp_path, curve([0])))) == [(0, 1e-7)]
    with pytest.raises(stbcsim.InputError, match="no point has a bit error rate"):
        axes_of(load(tmp_path, curve([np.nan])))


def test_cost_is_shown_for_counted_points_only(tmp_path):
    axes = axes_of(load(tmp_path, every_kind_of_point(label="A")), "cost", x="ebn0")
    assert circles(axes, hollow=False) == [(-6, 100), (-4, 100 / 3), (2, 100 / 9)]
    assert legend_of(axes) == ["A"]


def test_theory_lines_and_their_slopes(tmp_path):
    exact = curve([1e-3, 1e-4], label="B", weights=ALAMOUTI, columns={"snr_db": [50.0, 60]})
    curves = load(tmp_path, every_kind_of_point(label="A"), exact)
    legend = legend_of(axes_of(curves, union_bound=True, closed_form=True))
    assert legend[:2] == ["A (slope 8.0)", "B (slope 4.0)"]
    assert legend[-2:] == ["union bound", "closed form"]
    assert not {"union bound", "closed form"} & set(legend_of(axes_of(curves)))


def test_curves_differ_without_colour():
    alone = style.looks([(str(index),) for index in range(40)])
    grid = style.looks([(code, modulation) for code in "abcdefgh" for modulation in "12345"])
    for looks in (alone, grid):
        assert len({(look.marker, look.dashes) for look in looks}) == 40


def test_the_legend_of_a_grid_lists_rows_and_columns(tmp_path):
    grid = [curve(code=c, modulation=m) for c in "abcd" for m in ("qpsk", "16qam")]
    assert legend_of(axes_of(load(tmp_path, *grid))) == [*"abcd", "QPSK", "16-QAM"]
    assert legend_of(axes_of(load(tmp_path, *grid[1:])))[0] == "a, 16-QAM"


def test_a_legend_that_would_hide_data_goes_above_the_axes(tmp_path):
    crowd = [curve([10.0**-n] * 3, label=f"curve {n} " + "word " * 20) for n in range(1, 9)]
    page = stbcsim.figure(stbcsim.chart(load(tmp_path, *crowd)))
    page.canvas.draw()
    axes = page.axes[0]
    box = axes.get_legend().get_window_extent()
    assert box.y0 >= axes.bbox.y1
    assert page.bbox.contains(box.x0, box.y1)
    assert page.bbox.contains(box.x1, box.y1)


def test_a_pdf_is_a_column_wide_with_embedded_truetype_whatever_the_users_settings(tmp_path):
    chart = stbcsim.chart(load(tmp_path, curve()), x="ebn0")
    with matplotlib.rc_context({"pdf.fonttype": 3, "savefig.bbox": "tight", "text.usetex": True}):
        for name in ("a.pdf", "b.pdf"):
            stbcsim.save(stbcsim.figure(chart), tmp_path / name)
        assert matplotlib.rcParams["pdf.fonttype"] == 3
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert re.search(rb"/MediaBox \[ 0 0 252 ", pdf)
    assert b"/Type3" not in pdf
    assert pdf.count(b"/FontFile2") == pdf.count(b"/Type /FontDescriptor") > 0
    assert pdf == (tmp_path / "b.pdf").read_bytes()


def test_labels_stay_text_in_matplotlib(tmp_path):
    curves = load(tmp_path, *(curve(label=label) for label in HOSTILE_LABELS))
    page, svg = stbcsim.figure(stbcsim.chart(curves), title="$a^$ _b"), io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        page.savefig(svg, format="svg")
    for text in ("_first $x$ &amp; 50% #1", r"$\broken{ \$ ^~", "two lines", "$a^$ _b"):
        assert f">{text}</text>" in svg.getvalue()


def test_pgfplots_data_has_a_row_per_snr_and_no_zero_rate(tmp_path):
    shifted = curve([1e-3], label="two\nlines", columns={"snr_db": [3.0]})
    text = pgfplots_data(stbcsim.chart(load(tmp_path, curve([0.1, 1e-2, 0]), shifted)))
    data = np.genfromtxt(io.StringIO(text), names=True)
    np.testing.assert_equal(data["snr_db"], [0, 2, 3, 4])
    np.testing.assert_equal(data["ber_1"], [0.1, 1e-2, np.nan, np.nan])
    np.testing.assert_equal(data["limit_1"], [np.nan, np.nan, np.nan, 1e-7])
    np.testing.assert_allclose([data["minus_2"][2], data["plus_2"][2]], [2e-4, 2.5e-4])
    assert "# 2: two lines\n" in text


def test_each_caveat_has_a_mark_and_a_key_in_every_output(tmp_path):
    caveats = ["", "partial search", "partial search; of a later release"]
    chart = stbcsim.chart(
        load(tmp_path, curve([0.1, 0.01, 0], label="A", columns={"caveat": caveats}))
    )
    axes = stbcsim.figure(chart).axes[0]
    assert legend_of(axes)[-2:] == ["caveat: partial search", "caveat: of a later release"]
    assert points(axes, lambda line: line.get_marker() == "s") == [(2, 0.01), (4, 1e-7)]
    assert points(axes, lambda line: line.get_marker() == "D") == [(4, 1e-7)]
    picture = pgfplots_picture(drawing(chart), style.COLUMN_SIZE, "", "above")
    assert r"\addlegendentry{caveat: partial search}" in picture
    assert re.search(r"mark=square,.*\n  coordinates \{\(2,0.01\) \(4,1e-07\)\}", picture)
    text = pgfplots_data(chart)
    assert np.genfromtxt(io.StringIO(text), names=True)["caveat_1"].tolist() == [0, 1, 1]
    assert "# caveat of 1 at 2, 4: partial search\n" in text


def test_the_ser_has_its_bars(tmp_path):
    axes = axes_of(load(tmp_path, curve()), "ser")
    assert points(axes, lambda line: line.get_marker() == "_")[:2] == [(0, 0.16), (0, 0.25)]


def test_a_name_is_taken_as_typed(tmp_path):
    curves = load(tmp_path, every_kind_of_point())
    name = "Alamouti  2x2, zf, rare-event (ours)"
    assert legend_of(axes_of(curves, union_bound=True, names=[name]))[0] == name


@needs_latex
def test_latex_accepts_all_that_is_written_for_it(tmp_path):
    curves = [every_kind_of_point(label=label, weights=ALAMOUTI) for label in HOSTILE_LABELS]
    chart = stbcsim.chart(load(tmp_path, *curves), union_bound=True, closed_form=True)
    (tmp_path / "data.dat").write_text(pgfplots_data(chart), encoding="utf-8")
    settings = [
        {"csi_error": 10.0**-n, "columns": {"caveat": [f"doubt {n}"] * 3}} for n in range(5)
    ]
    swept = load(tmp_path, *(curve(label=r"$\hat{ρ}_1$ ≈ √2", **each) for each in settings))
    sweeps = [stbcsim.chart(swept, x="csi_error", math=True)]
    swept = load(tmp_path, *(curve(code=label) for label in HOSTILE_LABELS))
    sweeps.append(stbcsim.chart(swept, x="code", outage=True))
    parts = [
        *(pgfplots_picture(drawing(each), style.COLUMN_SIZE, "", "above") for each in sweeps),
        pgfplots_picture(drawing(chart), style.COLUMN_SIZE, HOSTILE_LABELS[0], "above"),
        stbcsim.target_table(chart, [1e-3, 1e-9]).as_latex(),
        r"\begin{tikzpicture}\begin{semilogyaxis}",
        r"\addplot+[error bars/.cd, y dir=both, y explicit]",
        r"table[x=snr_db, y=ber_1, y error minus=minus_1, y error plus=plus_1] {data.dat};",
        r"\end{semilogyaxis}\end{tikzpicture}",
    ]
    compile_latex(tmp_path, "\n".join(parts))
