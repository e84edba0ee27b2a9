import csv
import io
import math

import pytest
import stbcsim
from synthetic import HOSTILE_LABELS, curve, every_kind_of_point, load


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
