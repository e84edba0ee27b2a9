"""How figures look: sizes and fonts for IEEE papers, and curves told apart without colour."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

# In inches: the widths are those of one column and of two.
COLUMN_SIZE = (3.5, 2.9)
SIZES = {"column": COLUMN_SIZE, "page": (7.16, 4.2)}

MATPLOTLIB: dict[str, Any] = {
    # Both fonts come with Matplotlib. STIX matches Times; DejaVu supplies the letters it lacks.
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "mathtext.fontset": "stix",
    "font.size": 9,
    "figure.titlesize": 9,
    "axes.titlesize": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.fancybox": False,
    "legend.framealpha": 1,
    "legend.edgecolor": "0.7",
    "legend.labelspacing": 0.25,
    "legend.handlelength": 2.6,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.0,
    "patch.linewidth": 0.5,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": "0.85",
    "grid.linewidth": 0.4,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "ytick.minor.width": 0.4,
    "lines.markeredgewidth": 0.7,
    "figure.constrained_layout.use": True,
    # Type 42 is embedded TrueType. The default, Type 3, is refused by IEEE PDF eXpress.
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.hashsalt": "stbcsim",
}


@dataclass(frozen=True)
class Marker:
    matplotlib: str
    points: float  # the size at which all shapes look equally large
    pgf: str
    pgf_rotation: int = 0


@dataclass(frozen=True)
class Look:
    colour: str
    marker: Marker
    dashes: tuple[float, ...]  # on and off, in line widths; empty for a solid line


# Okabe and Ito's palette for colour-blind readers, without its yellow, which fades on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
# Each has an inside, since a sampled point is drawn hollow. Eight shapes and seven colours
# give 56 pairs.
MARKERS = (
    Marker("o", 4.0, "*"),
    Marker("s", 3.5, "square*"),
    Marker("^", 4.2, "triangle*"),
    Marker("D", 3.1, "diamond*"),
    Marker("v", 4.2, "triangle*", 180),
    Marker("p", 4.2, "pentagon*"),
    Marker("<", 4.2, "triangle*", 90),
    Marker(">", 4.2, "triangle*", 270),
)
# Dots alone are kept for the union bound.
DASHES = ((), (5, 2), (6, 1.5, 1, 1.5), (2.5, 1.5), (6, 1.5, 1, 1.5, 1, 1.5))
DOTS = (1, 1.6)

UPPER_LIMIT = Marker("limit", 16, "limit")  # a bar with an arrow down; each back end defines it
CROSS = Marker("x", 7, "x")
# Outlines around a point, one for each caveat in a figure.
OUTLINES = (
    Marker("s", 8, "square"),
    Marker("D", 7.5, "diamond"),
    Marker("p", 10, "pentagon"),
    Marker("o", 9, "o"),
    Marker("^", 11, "triangle"),
)


def look(family: int, variant: int) -> Look:
    return Look(
        COLOURS[family % len(COLOURS)],
        MARKERS[family % len(MARKERS)],
        DASHES[variant % len(DASHES)],
    )


def pale(colour: str) -> str:
    return "#" + bytes(round(0.45 * part + 0.55 * 255) for part in bytes.fromhex(colour[1:])).hex()


def looks(names: Sequence[tuple[str, ...]]) -> list[Look]:
    """In a grid of curves, colour and marker follow a name's first part and dashes the rest."""
    if not is_grid(names):
        return [look(index, index) for index in range(len(names))]
    families = list(dict.fromkeys(name[0] for name in names))
    variants = list(dict.fromkeys(name[1:] for name in names))
    return [look(families.index(name[0]), variants.index(name[1:])) for name in names]


def is_grid(names: Sequence[tuple[str, ...]]) -> bool:
    """Whether every first part comes with every rest, as in six codes at two modulations."""
    families, variants = {name[0] for name in names}, {name[1:] for name in names}
    complete = len(set(names)) == len(names) == len(families) * len(variants)
    return (
        complete and len(families) > 1 and 1 < len(variants) <= len(DASHES) and () not in variants
    )
