"""The measured decoding cost against the size M of the constellation."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np
from matplotlib.figure import Figure

from .. import style
from ..curve import Curve
from ..drawing import Drawing, Pen, Trace
from ..figures import journal_style, render
from ..tables import Cell, Column, Table
from .table_one import PRINTED


def table(curves: Sequence[Curve]) -> Table:
    columns = [
        Column("decoder", "Decoder"),
        Column("m", "M", "d"),
        Column("snr_db", "SNR (dB)", "g"),
        Column("frames", "Frames", "d"),
        Column("nodes_per_frame", "Nodes per frame", ",.1f"),
        Column("cpu_microseconds_per_frame", "CPU µs per frame", ".3g"),
    ]
    return Table(columns, [_row(curve) for curve in chain(*_by_decoder(curves).values())])


def _row(curve: Curve) -> list[Cell]:
    point = {name: column[_point(curve)] for name, column in curve.columns.items()}
    return [
        curve.settings["decoder"],
        curve.constellation.size,
        point["snr_db"],
        point["frames"],
        point["nodes_per_frame"],
        1e6 * point["cpu_seconds"] / point["frames"],
    ]


def figure(curves: Sequence[Curve]) -> Figure:
    """Both axes are logarithmic: x is log2 M."""
    traces, legend = [], []
    for index, (decoder, group) in enumerate(_by_decoder(curves).items()):
        pen = Pen.of(style.look(index, index))
        bits = np.log2([curve.constellation.size for curve in group])
        nodes = np.array([curve["nodes_per_frame"][_point(curve)] for curve in group])
        traces.append(Trace(pen, bits, nodes))
        legend.append((decoder, pen))

    # The paper's growth, from the first point of its algorithm.
    sizes = sorted({curve.constellation.size for curve in curves})
    bits, exponent = np.log2(sizes), PRINTED["liu"].exponent_square_qam
    growth = traces[0].y[0] * 2 ** (exponent * (bits - traces[0].x[0]))
    traces.insert(0, Trace(Pen("#000000", style.DOTS), bits, growth))
    legend.append((f"slope {exponent:g}", traces[0].pen))

    ranges = (bits[0] - 0.4, bits[-1] + 0.4), (10.0, 10 ** np.ceil(np.log10(growth[-1])))
    page, _ = render(Drawing("Constellation size $M$", "Nodes per frame", *ranges, traces, legend))
    with journal_style():
        page.axes[0].set_xticks(bits, list(map(str, sizes)))
    return page


def _by_decoder(curves: Sequence[Curve]) -> dict[str, list[Curve]]:
    groups = defaultdict(list)
    for curve in curves:
        groups[curve.settings["decoder"]].append(curve)
    return groups


def _point(curve: Curve) -> int:
    """The curve's one point. The file may also keep those of an earlier campaign."""
    return int(curve["listed"].argmax())
