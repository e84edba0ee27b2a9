import csv
import io
import warnings

import pytest
import stbcsim
from stbcsim.text import for_csv, for_latex, for_matplotlib
from synthetic import compile_latex, curve, load, needs_latex


@pytest.mark.parametrize("separator", ["\r", "\n", "\r\n", "\t", ";", ",", "\v", "\x85", "\u2028"])
def test_no_separator_lets_a_formula_out_of_its_field(tmp_path, separator):
    label = f"x{separator}=2+3"
    assert for_csv(label) == f'"{label}"'
    table = stbcsim.target_table(stbcsim.chart(load(tmp_path, curve(label=label))), [1e-3])
    rows = csv.reader(io.StringIO(table.as_csv(), newline=""))
    assert [row[0] for row in rows] == ["curve", label]


def test_mathematics_is_kept_only_when_asked_for():
    label = r"$\rho_1 \le 5%$ a_b \$"
    assert for_latex(label, math=True) == r"$\rho_1 \le 5\%$ a\_b \$"
    assert for_matplotlib(label, math=True) == r"$\rho_1 \leq 5\%$ a_b \$"
    assert for_matplotlib("x₁ $y²$", math=True) == "x${}_{1}$ $y{}^{2}$"
    assert for_latex("$x_1$") == r"\$x\_1\$"
    assert for_matplotlib("$x_1$") == r"\$x_1\$"


def test_a_line_never_breaks_within_a_formula():
    assert for_matplotlib("some words $a + b + c$ more", True, 12) == "some words\n$a + b + c$ more"


@pytest.mark.parametrize(
    ("write", "label", "cause"),
    [
        (for_latex, "5 $", "between two"),
        (for_matplotlib, "$$x$$", "between two"),
        (for_latex, "$}x{$", "braces"),
        (for_matplotlib, r"$\nosuch$", r"cannot typeset \$\\nosuch\$"),
    ],
)
def test_broken_mathematics_is_refused(write, label, cause):
    with pytest.raises(stbcsim.InputError, match=cause):
        write(label, math=True)


def is_claimed(character):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        for_latex(character)
    return not caught


@needs_latex
def test_pdflatex_prints_every_character_that_gets_no_warning(tmp_path):
    claimed = [c for c in map(chr, range(0x3100)) if is_claimed(c)]
    assert set("√≈∞ϕ₁²ᴴ°µéłß±×") <= set(claimed)
    formulas = [f"$x{c}$" for c in claimed if not c.isascii()]
    lines = [for_latex(c) for c in claimed] + [for_latex(each, math=True) for each in formulas]
    log = compile_latex(tmp_path, "\n\n".join(lines))
    assert "Missing character" not in log


def test_other_characters_get_a_warning():
    with pytest.warns(UserWarning, match=r'cannot print "漢" \(U\+6F22\)'):
        assert for_latex("漢") == "漢"
