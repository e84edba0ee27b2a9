"""Table I of the paper, as computed beside as printed."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..tables import Cell, Column, Table
from .program import Inspection


class Printed(NamedTuple):
    min_det: float
    exponent_any: float
    exponent_square_qam: float


PRINTED = {
    "liu": Printed(10.24, 6, 4.5),
    "djabba": Printed(0.8304, 7, 6),
    "srinath-rajan": Printed(10.24, 5, 4.5),
    "3d-mimo": Printed(0.0318, 6, 4.5),
    "ifs": Printed(0.0076, 5, 4.5),
    "bhv": Printed(0, 6, 4.5),
}
_PRINTED_DECIMALS = 4
_HEADINGS = {"min_det": "Min det", "exponent_any": "e any", "exponent_square_qam": "e square"}


def table_one(qpsk: Sequence[Inspection], qam16: Sequence[Inspection]) -> Table:
    """The worst-case cost is M^e. The search behind `qam16` is partial, so it gives a bound."""
    columns = [Column("code", "Code")]
    for key, heading in _HEADINGS.items():
        columns += [Column(key, heading, ".6g"), Column(f"{key}_printed", "printed", "g")]
    columns += [
        Column("min_det_16qam_at_most", "16-QAM det at most", ".4g"),
        Column("differs", "Differs in"),
    ]
    return Table(columns, [_row(*pair) for pair in zip(qpsk, qam16)])


def _row(qpsk: Inspection, qam16: Inspection) -> list[Cell]:
    printed = PRINTED[qpsk["code"]]._asdict()
    pairs = [float(source[key]) for key in _HEADINGS for source in (qpsk, printed)]
    differs = [
        heading
        for key, heading in _HEADINGS.items()
        if round(qpsk[key], _PRINTED_DECIMALS) != printed[key]
    ]
    return [qpsk["code"], *pairs, float(qam16["min_det"]), ", ".join(differs)]
