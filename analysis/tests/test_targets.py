import csv
import io
import math
import warnings

import pytest
import stbcsim
from synthetic import ALAMOUTI, HOSTILE_LABELS, curve, every_kind_of_point, load


def crossing(folder, content, target):
    return stbcsim.crossing(stbcsim.chart(load(folder, content)).series[0], target)


def test_interpolation_is_linear_in_the_logarithm(tmp_path):
    found = crossing(tmp_path, curve([1e-1, 1e-2, 1e-4]), 1e-3)
    assert (found.db, found.from_db, found.to_db, found.note) == (pytest.approx(3), 2, 4, "")
    # The curve falls a decade per dB, and the intervals span a factor 1.25 each way.
    assert found.margin_db == pytest.approx(math.log10(1.25))
    assert crossing(tmp_path, curve([1e-1, 1e-2, 1e-4]), 1e-4).db == pytest.approx(4)


@pytest.mark.parametrize(
    ("ber", "target", "note"),
    [
        ([1e-1, 1e-2], 9.9e-3, "not reached: 1.0e-02 at 2 dB"),
        ([1e-1, 1e-2], 0.2, "already reached at the first point"),
        ([1e-1, 1e-2, 0], 1e-4, "no errors at 4 dB to interpolate"),
        ([1e-1, 1e-2, 0], 1e-9, "too few frames"),
        ([math.nan], 1e-3, "no points"),
    ],
)
def test_nothing_is_extrapolated(tmp_path, ber, target, note):
    found = crossing(tmp_path, curve(ber), target)
    assert math.isnan(found.db)
    assert note in found.note


def test_doubtful_crossings_say_so(tmp_path):
    assert crossing(tmp_path, every_kind_of_point(), 3e-2).note == "unconverged point"
    assert "rises" in crossing(tmp_path, curve([1e-1, 1e-3, 2e-2]), 1e-2).note


def test_gaps_are_to_the_best_curve_or_the_reference(tmp_path):
    curves = load(tmp_path, curve([1e-1, 1e-2, 1e-4]), curve([1e-2, 1e-4]), curve([0.1, 0.1]))
    chart = stbcsim.chart(curves, x="ebn0")

    def column(key, *reference):
        text = stbcsim.target_table(chart, [1e-3], *reference).as_csv()
        return [float(row[key]) for row in csv.DictReader(io.StringIO(text))]

    assert column("ebn0_db") == pytest.approx([-3, -5, math.nan], nan_ok=True)
    assert column("gap_db") == pytest.approx([2, 0, math.nan], nan_ok=True)
    assert column("gap_db", chart.series[0]) == pytest.approx([0, -2, math.nan], nan_ok=True)


def test_a_caveat_follows_the_answers_that_rest_on_its_point(tmp_path):
    doubtful = curve([1e-1, 1e-2, 1e-4], columns={"caveat": ["", "", "partial search"]})
    assert crossing(tmp_path, doubtful, 3e-2).note == ""
    found = crossing(tmp_path, doubtful, 1e-3)
    assert found.note == found.caveat == "partial search"
    assert crossing(tmp_path, doubtful, 1e-9).note.endswith("at 4 dB; partial search")
    chart = stbcsim.chart(load(tmp_path, doubtful, curve([1e-1, 1e-2, 5e-4])))
    table = stbcsim.target_table(chart, [1e-3])
    assert [row[-1] for row in table.rows] == [
        "partial search",
        "the gap is to a curve with a caveat",
    ]
    assert all("partial search" in text for text in (table.as_text(), table.as_csv()))


def test_unequal_bit_rates_get_a_note_until_its_remedy_is_taken(tmp_path):
    curves = load(tmp_path, curve(label="A"), curve(label="B", weights=ALAMOUTI), curve(label="C"))
    with pytest.warns(UserWarning, match='unequal bit rates .*"B" 2, "A" 4.*-x ebn0'):
        stbcsim.target_table(stbcsim.chart(curves), [1e-3])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        stbcsim.target_table(stbcsim.chart(curves, x="ebn0"), [1e-3])
        stbcsim.target_table(stbcsim.chart(curves[::2]), [1e-3])


def test_the_latex_table_is_typeset_with_footnotes(tmp_path):
    doubtful = curve(label="A", columns={"caveat": ["partial search"] * 3})
    chart = stbcsim.chart(load(tmp_path, doubtful), x="ebn0")
    assert stbcsim.target_table(chart, [1e-3, 2.5e-9]).as_latex().splitlines() == [
        r"\begin{tabular}{@{}lrrrr@{}}",
        r"\hline",
        r"Curve & BER & $E_b/N_0$ (dB) & $\pm$ (dB) & Gap (dB) \\",
        r"\hline",
        r"A\textsuperscript{a} & $10^{-3}$ & $-3.00$ & $0.10$ & $+0.00$ \\",
        r"A\textsuperscript{a,b} & $2.5\times10^{-9}$ & -- & -- & -- \\",
        r"\hline",
        r"\multicolumn{5}{@{}l}{\footnotesize\textsuperscript{a}partial search} \\",
        r"\multicolumn{5}{@{}l}{\footnotesize\textsuperscript{b}not reached: "
        r"$1.0\times10^{-4}$ at $-2$ dB} \\",
        r"\end{tabular}",
    ]


def test_labels_stay_text(tmp_path):
    chart = stbcsim.chart(load(tmp_path, *(curve(label=label) for label in HOSTILE_LABELS)))
    table = stbcsim.target_table(chart, [1e-3])
    cells = [row["curve"] for row in csv.DictReader(io.StringIO(table.as_csv()))]
    assert cells == [f"'{label}" if label[0] == "=" else label for label in HOSTILE_LABELS]
    assert len(table.as_text().splitlines()) == 1 + len(HOSTILE_LABELS)
    latex = table.as_latex()
    assert r"\_first \$x\$ \& 50\% \#1 & " in latex
    assert r"\$\textbackslash{}broken\{ \textbackslash{}\$ \textasciicircum{}" in latex
    assert r"{[}a/b{]} \textless{}é\textgreater{} \textbar{}\ensuremath{\rho}" in latex
