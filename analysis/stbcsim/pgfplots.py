"""Output for pgfplots: a chart's numbers as a table, or the whole figure as a tikzpicture."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from . import style
from .curve import Floats
from .drawing import Drawing, Pen, Range, Trace
from .series import Chart, Series
from .text import for_latex

_LEGEND_PLACES = {
    "lower left": "legend pos=south west",
    "upper right": "legend pos=north east",
    "upper left": "legend pos=north west",
    "lower right": "legend pos=south east",
    "above": "legend style={at={(0.5,1.02)}, anchor=south, draw=none}, legend columns=2",
}
_LIMIT_MARK = r"""\pgfdeclareplotmark{limit}{
  \pgfpathmoveto{\pgfqpoint{-2.8pt}{0pt}}\pgfpathlineto{\pgfqpoint{2.8pt}{0pt}}
  \pgfpathmoveto{\pgfpointorigin}\pgfpathlineto{\pgfqpoint{0pt}{-8pt}}
  \pgfpathmoveto{\pgfqpoint{-2pt}{-4.8pt}}\pgfpathlineto{\pgfqpoint{0pt}{-8pt}}
  \pgfpathlineto{\pgfqpoint{2pt}{-4.8pt}}\pgfusepathqstroke}"""


def pgfplots_data(chart: Chart) -> str:
    """A row per x and columns per curve, numbered from 1, with "nan" where there is no number."""
    x = np.unique(np.concatenate([series.x for series in chart.series]))
    columns = {chart.axis.column: x}
    # Scripts may count columns, so those that were added later follow all the others.
    for own_columns in (partial(_columns, chart.quantity.column), _later_columns):
        for number, series in enumerate(chart.series, 1):
            for name, values in own_columns(series).items():
                columns[f"{name}_{number}"] = spread = np.full_like(x, np.nan)
                spread[np.searchsorted(x, series.x)] = values
    # TeX reads even a comment, and would choke on an unmatched brace.
    comments = [f"# {for_latex(line, chart.math)}" for line in _comments(chart)]
    rows = [" ".join(repr(float(value)) for value in row) for row in zip(*columns.values())]
    # The heading comes first, which NumPy and pandas need.
    return "\n".join([" ".join(columns), *comments, *rows]) + "\n"


def _comments(chart: Chart) -> Iterator[str]:
    for number, series in enumerate(chart.series, 1):
        yield f"{number}: {series.name}"
    for number, series in enumerate(chart.series, 1):
        for phrase, points in series.caveats.items():
            yield f"caveat of {number} at {', '.join(f'{x:g}' for x in series.x[points])}: {phrase}"
    for place, name in enumerate(chart.axis.ticks):
        yield f"x = {place}: {name}"


def _later_columns(series: Series) -> dict[str, Floats]:
    return {
        "caveat": (series.caveat != "").astype(np.float64),
        "outage": series.outage,
        "outage_margin": series.outage_margin,
    }


def _columns(quantity: str, series: Series) -> dict[str, Floats]:
    return {
        quantity: series.y,
        "minus": series.y - series.low,
        "plus": series.high - series.y,
        "limit": series.limit,
        "sampled": series.sampled.astype(np.float64),
        "unconverged": series.unconverged.astype(np.float64),
        "union": series.union_bound,
        "exact": series.closed_form,
    }


def pgfplots_picture(content: Drawing, size: Range, title: str, legend: str) -> str:
    """`legend` is a corner, "above" or "none"."""
    options = [
        # Less the room for the ticks and labels.
        f"scale only axis, width={size[0] - 0.65:g}in, height={size[1] - 0.45:g}in",
        r"font=\footnotesize",
        f"xlabel={{{for_latex(content.x_label, math=True)}}}, ylabel={{{content.y_label}}}",
        *_x_ticks(content),
        "xmin={:.10g}, xmax={:.10g}, ymin={:.10g}, ymax={:.10g}".format(
            *content.x_range, *content.y_range
        ),
        "grid=major, grid style={black!15}, unbounded coords=jump, clip mode=individual",
        r"legend cell align=left, legend style={font=\scriptsize, row sep=-2pt, inner sep=1.5pt}",
    ]
    options += [f"title={{{for_latex(title, content.math)}}}"] if title else []
    options += [_LEGEND_PLACES[legend]] if legend in _LEGEND_PLACES else []
    keys = [
        f"\\addlegendimage{{{_options(pen)}}}\n\\addlegendentry{{{for_latex(text, content.math)}}}"
        for text, pen in (content.legend if legend != "none" else ())
    ]
    axis = "loglogaxis" if content.x_is_log else "semilogyaxis"
    lines = [
        r"% Needs \usepackage{pgfplots}.",
        r"\begin{tikzpicture}",
        _LIMIT_MARK,
        f"\\begin{{{axis}}}[\n  " + ",\n  ".join(options) + "]",
        *keys,
        *map(_plot, content.traces),
        rf"\end{{{axis}}}",
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines) + "\n"


def _x_ticks(content: Drawing) -> Iterator[str]:
    if content.x_ticks:
        places = ",".join(f"{place:g}" for place, _ in content.x_ticks)
        names = ",".join(f"{{{for_latex(name)}}}" for _, name in content.x_ticks)
        yield f"xtick={{{places}}}, xticklabels={{{names}}}"
    if content.has_long_ticks:
        yield "x tick label style={rotate=30, anchor=north east}"


def _options(pen: Pen) -> str:
    red, green, blue = bytes.fromhex(pen.colour[1:])
    options = [f"color={{rgb,255:red,{red};green,{green};blue,{blue}}}"]
    options.append(f"line width={pen.width:g}pt")
    if pen.dashes is None:
        options.append("only marks")
    elif pen.dashes:
        lengths = (
            f"{'off' if index % 2 else 'on'} {length * pen.width:g}pt"
            for index, length in enumerate(pen.dashes)
        )
        options.append("dash pattern=" + " ".join(lengths))
    if pen.marker is not None:
        radius = pen.marker.points / 2 if pen.marker in (style.CROSS, *style.OUTLINES) else 1.8
        fill = ", fill=white" if pen.hollow else ""
        options.append(f"mark={pen.marker.pgf}, mark size={radius:g}pt")
        options.append(
            f"mark options={{solid, line width=0.7pt, rotate={pen.marker.pgf_rotation}{fill}}}"
        )
    return ", ".join(options)


def _plot(trace: Trace) -> str:
    options = _options(trace.pen)
    points = [f"({x:.10g},{y:.6g})" for x, y in zip(trace.x, trace.y)]
    if trace.top is not None:
        options += ", mark=-, error bars/y dir=plus, error bars/y explicit"
        points = [f"{at} += (0,{up:.6g})" for at, up in zip(points, trace.top - trace.y)]
    return f"\\addplot[forget plot, {options}]\n  coordinates {{{' '.join(points)}}};"
