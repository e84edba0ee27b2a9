"""Draws with Matplotlib, without pyplot or a display, and leaves its global settings alone."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path as Outline

from . import style
from .curve import Curve
from .drawing import Drawing, Pen, Range, Trace, drawing
from .errors import InputError
from .legend import add_legend, characters_in
from .series import Chart, as_chart
from .text import for_matplotlib

# Per format, what to leave out so that the same results give the same bytes.
FORMATS: dict[str, dict[str, None]] = {
    ".pdf": {"CreationDate": None},
    ".png": {},
    ".svg": {"Date": None},
    ".eps": {},
}
DEFAULT_DPI = 600

_MOST_DECADE_LABELS = 10
_UPPER_LIMIT = Outline(
    [(-0.35, 0), (0.35, 0), (0, 0), (0, -1), (-0.25, -0.6), (0, -1), (0.25, -0.6), (0, -1)],
    [Outline.MOVETO, Outline.LINETO] * 4,
)


@contextmanager
def journal_style() -> Iterator[None]:
    """Our settings, over Matplotlib's defaults rather than the user's matplotlibrc."""
    with matplotlib.style.context(["default", style.MATPLOTLIB]):
        yield


class _Page(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows this, also where pyplot was never imported."""
        return _image(self, ".png", self.dpi)


def blank_figure(size: Range = style.COLUMN_SIZE) -> Figure:
    """Call within journal_style()."""
    page = _Page(figsize=size, dpi=200)
    FigureCanvasAgg(page)
    return page


def figure(
    chart: Chart | Curve | Iterable[Curve],
    *,
    size: Range = style.COLUMN_SIZE,
    title: str = "",
    legend: str = "auto",
    x_range: Range | None = None,
    y_range: Range | None = None,
    x_scale: str = "auto",
    **shown: Any,
) -> Figure:
    """A figure of `size` inches. Write it with save(), which embeds the fonts properly.

    With curves, further keywords are those of chart(), such as y="fer".
    """
    content = drawing(as_chart(chart, **shown), x_range, y_range, x_scale)
    return render(content, size, title, legend)[0]


def render(
    content: Drawing, size: Range = style.COLUMN_SIZE, title: str = "", legend: str = "auto"
) -> tuple[Figure, str]:
    """The figure, and the place that its legend took."""
    with journal_style():
        page = blank_figure(size)
        axes = page.add_subplot()
        for trace in content.traces:
            _draw(axes, trace)
        _dress(axes, content)
        if title:
            page.suptitle(for_matplotlib(title, content.math, characters_in(size[0])))
        entries = [(text, _key(pen)) for text, pen in content.legend]
        return page, add_legend(axes, entries, legend, content.math)


def save(page: Figure, path: str | os.PathLike[str], dpi: float = DEFAULT_DPI) -> None:
    """Write PDF, PNG, SVG or EPS, by the ending of `path`."""
    if not isinstance(page, Figure):
        raise InputError(f"save() takes what figure() gives, not {page!r:.60}")
    suffix = Path(path).suffix.lower()
    if suffix not in FORMATS:
        raise InputError(f"{path}: a figure's name must end in one of {', '.join(FORMATS)}")
    # Drawn in memory first, so that a failure leaves the old file as it was.
    Path(path).write_bytes(_image(page, suffix, dpi))


def _image(page: Figure, suffix: str, dpi: float) -> bytes:
    image = io.BytesIO()
    with journal_style():
        page.savefig(image, format=suffix[1:], dpi=dpi, metadata=FORMATS[suffix])
    return image.getvalue()


def line_style(pen: Pen) -> dict[str, Any]:
    """The pen as the keyword arguments of a Matplotlib line."""
    options: dict[str, Any] = {"color": pen.colour, "linewidth": pen.width, "linestyle": "none"}
    if pen.dashes is not None:
        options["linestyle"] = (0, pen.dashes) if pen.dashes else "solid"
    if pen.marker is not None:
        is_limit = pen.marker == style.UPPER_LIMIT
        options["marker"] = _UPPER_LIMIT if is_limit else pen.marker.matplotlib
        options["markersize"] = pen.marker.points
        options["markerfacecolor"] = "white" if pen.hollow else pen.colour
        options["fillstyle"] = "none" if pen.marker in style.OUTLINES else "full"
    return options


def _key(pen: Pen) -> Line2D:
    """A pen's sample, for a legend."""
    line = Line2D([], [], **line_style(pen))
    if pen.marker == style.UPPER_LIMIT:
        # The arrow hangs from its point; centred, it fits a line of the legend.
        line.set_marker(Outline(np.add(_UPPER_LIMIT.vertices, (0, 0.5)), _UPPER_LIMIT.codes))
        line.set_markersize(6)
    elif pen.marker in style.OUTLINES:
        line.set_markersize(0.75 * pen.marker.points)
    return line


def _draw(axes: Axes, trace: Trace) -> None:
    if trace.top is None:
        axes.plot(trace.x, trace.y, **line_style(trace.pen))
        return
    gaps = np.full_like(trace.x, np.nan)
    axes.plot(
        np.repeat(trace.x, 3),
        np.column_stack([trace.y, trace.top, gaps]).ravel(),
        color=trace.pen.colour,
        linewidth=trace.pen.width,
        marker="_",
        markersize=3.5,
        markeredgewidth=trace.pen.width,
    )


def _dress_x(axes: Axes, content: Drawing) -> None:
    if content.x_is_log:
        axes.set_xscale("log")
    else:
        axes.xaxis.set_major_locator(ticker.MaxNLocator(nbins="auto", steps=[1, 2, 4, 5, 10]))
    if content.x_ticks:
        places, names = zip(*content.x_ticks)
        slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if content.has_long_ticks else {}
        axes.set_xticks(places, [for_matplotlib(name) for name in names], **slant)
        axes.set_xticks([], minor=True)


def _dress(axes: Axes, content: Drawing) -> None:
    axes.set_yscale("log")
    axes.set(xlabel=content.x_label, ylabel=content.y_label)
    _dress_x(axes, content)
    axes.set(xlim=content.x_range, ylim=content.y_range)
    bottom, top = map(math.log10, content.y_range)
    decades = np.arange(math.floor(bottom), math.ceil(top) + 1)
    stride = math.ceil((top - bottom) / _MOST_DECADE_LABELS)
    axes.yaxis.set_major_locator(ticker.FixedLocator(list(10.0 ** decades[decades % stride == 0])))
    steps = np.arange(2, 10) if stride == 1 else np.ones(1)
    axes.yaxis.set_minor_locator(ticker.FixedLocator(list(np.outer(10.0**decades, steps).flat)))
    if top - bottom >= 1:
        axes.yaxis.set_minor_formatter(ticker.NullFormatter())
    axes.grid(which="major")
    axes.grid(which="minor", axis="y", color="0.93", linewidth=0.3)
