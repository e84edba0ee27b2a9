"""A table, written as aligned text, CSV or LaTeX."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Union

from .text import for_csv, for_latex, one_line

Cell = Union[str, float]


@dataclass(frozen=True)
class Column:
    key: str  # heads the column in CSV
    heading: str  # heads it for readers
    number_format: str = ""  # empty for a column of text
    latex: str = ""  # heads it in LaTeX, where `heading` would not do
    in_latex: bool = True  # false for what a paper does not print
    is_notes: bool = False  # holds phrases joined by "; ", which are footnotes in LaTeX

    def show(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return one_line(cell)
        return "-" if math.isnan(cell) else format(cell, self.number_format)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    math: bool = False  # whether $...$ in a cell is mathematics

    def __repr__(self) -> str:
        return self.as_text().rstrip()

    def as_text(self) -> str:
        shown = self._filled()
        lines = [[column.heading for column in shown.values()]]
        lines += [[column.show(row[at]) for at, column in shown.items()] for row in self.rows]
        widths = [max(map(len, cells)) for cells in zip(*lines)]
        layout = "  ".join(
            f"{{:{'>' if column.number_format else '<'}{width}}}"
            for column, width in zip(shown.values(), widths)
        )
        return "".join(layout.format(*line).rstrip() + "\n" for line in lines)

    def as_csv(self) -> str:
        """At full precision, with "nan" for a missing number."""
        lines = [[column.key for column in self.columns], *self.rows]
        return "".join(",".join(map(_csv_field, line)) + "\n" for line in lines)

    def as_latex(self) -> str:
        """A tabular that needs no package."""
        shown = {at: c for at, c in self._filled().items() if c.in_latex and not c.is_notes}
        notes = [self._notes(row) for row in self.rows]
        phrases = dict.fromkeys(phrase for row in notes for phrase in row)
        letters = {phrase: _letters(number) for number, phrase in enumerate(phrases)}
        heading = [column.latex or for_latex(column.heading) for column in shown.values()]
        lines = [r"\hline", _latex_row(heading), r"\hline"]
        for row, own in zip(self.rows, notes):
            first, *others = (self._latex_cell(column, row[at]) for at, column in shown.items())
            marks = _superscript(",".join(sorted(letters[phrase] for phrase in own)))
            lines.append(_latex_row([first + marks, *others]))
        lines.append(r"\hline")
        for phrase, letter in letters.items():
            footnote = rf"\footnotesize{_superscript(letter)}{_latex_note(phrase)}"
            lines.append(_latex_row([rf"\multicolumn{{{len(shown)}}}{{@{{}}l}}{{{footnote}}}"]))
        alignment = "".join("r" if column.number_format else "l" for column in shown.values())
        start = r"\begin{tabular}{@{}" + alignment + "@{}}"
        return "\n".join([start, *lines, r"\end{tabular}", ""])

    def _filled(self) -> dict[int, Column]:
        """The columns that are not empty, by their place."""
        columns = enumerate(self.columns)
        return {at: column for at, column in columns if any(row[at] != "" for row in self.rows)}

    def _notes(self, row: Sequence[Cell]) -> list[str]:
        cells = (str(cell) for cell, column in zip(row, self.columns) if column.is_notes and cell)
        return [phrase for cell in cells for phrase in cell.split("; ")]

    def _latex_cell(self, column: Column, cell: Cell) -> str:
        if isinstance(cell, str):
            return for_latex(cell, self.math)
        return _latex_number(column.show(cell)) if not math.isnan(cell) else "--"


def _csv_field(cell: Cell) -> str:
    return for_csv(cell) if isinstance(cell, str) else str(cell)


def _latex_row(cells: Sequence[str]) -> str:
    return " & ".join(cells) + r" \\"


def _latex_number(number: str) -> str:
    """With a true minus sign, and a power of ten for an exponent or for three leading zeros."""
    if re.match(r"0\.00+[1-9]", number):
        number = re.sub(r"\.?0*e", "e", f"{float(number):.12e}")
    digits, _, exponent = number.replace("inf", r"\infty").replace(",", "{,}").partition("e")
    if not exponent:
        return f"${digits}$"
    factor = "" if digits == "1" else rf"{digits}\times"
    return f"${factor}10^{{{int(exponent)}}}$"


def _latex_note(phrase: str) -> str:
    pieces = re.split(r"(?<!\S)(-?\d[\d.]*(?:e[-+]\d+)?)(?!\S)", phrase)
    return "".join((_latex_number if at % 2 else for_latex)(each) for at, each in enumerate(pieces))


def _letters(number: int) -> str:
    """a to z, then aa to zz, and so on."""
    rounds, place = divmod(number, len(ascii_lowercase))
    return ascii_lowercase[place] * (rounds + 1)


def _superscript(marks: str) -> str:
    return rf"\textsuperscript{{{marks}}}" if marks else ""


FORMATS: dict[str, Callable[[Table], str]] = {
    "text": Table.as_text,
    "csv": Table.as_csv,
    "latex": Table.as_latex,
}
