"""A table, written as aligned text, CSV or LaTeX."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Union

from .text import for_latex, for_spreadsheet, one_line

Cell = Union[str, float]


@dataclass(frozen=True)
class Column:
    key: str  # heads the column in CSV
    heading: str  # heads it for readers
    number_format: str = ""  # empty for a column of text

    def show(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return one_line(cell)
        return "-" if math.isnan(cell) else format(cell, self.number_format)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]

    def as_text(self) -> str:
        columns, lines = self._for_readers()
        widths = [max(map(len, cells)) for cells in zip(*lines)]
        layout = "  ".join(
            f"{{:{'>' if column.number_format else '<'}{width}}}"
            for column, width in zip(columns, widths)
        )
        return "".join(layout.format(*line).rstrip() + "\n" for line in lines)

    def as_csv(self) -> str:
        """At full precision, with "nan" for a missing number."""
        output = io.StringIO()
        writer = csv.writer(output, lineterminator="\n")
        writer.writerow(column.key for column in self.columns)
        writer.writerows(map(_csv_field, row) for row in self.rows)
        return output.getvalue()

    def as_latex(self) -> str:
        """A tabular that needs no package."""
        columns, lines = self._for_readers()
        alignment = "".join("r" if column.number_format else "l" for column in columns)
        heading, *rows = (" & ".join(map(for_latex, line)) + r" \\" for line in lines)
        body = "\n".join([r"\hline", heading, r"\hline", *rows, r"\hline"])
        return f"\\begin{{tabular}}{{{alignment}}}\n{body}\n\\end{{tabular}}\n"

    def _for_readers(self) -> tuple[list[Column], list[list[str]]]:
        """The columns that are not empty, and the heading and rows as strings."""
        shown = [
            (index, column)
            for index, column in enumerate(self.columns)
            if any(row[index] != "" for row in self.rows)
        ]
        lines = [[column.heading for _, column in shown]]
        lines += [[column.show(row[index]) for index, column in shown] for row in self.rows]
        return [column for _, column in shown], lines


def _csv_field(cell: Cell) -> str:
    return for_spreadsheet(cell) if isinstance(cell, str) else str(cell)


FORMATS: dict[str, Callable[[Table], str]] = {
    "text": Table.as_text,
    "csv": Table.as_csv,
    "latex": Table.as_latex,
}
