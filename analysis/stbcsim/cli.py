"""The stbcsim-plot command."""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from . import __version__, figures, legend, style, tables
from .drawing import SCALES, Drawing, Range, drawing
from .errors import InputError
from .naming import ESTIMATORS
from .pgfplots import pgfplots_data, pgfplots_picture
from .reader import read
from .selection import current, select
from .series import QUANTITIES, Chart, Series, chart
from .targets import target_table
from .text import one_line

PROGRAM = "stbcsim-plot"
FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130

_SUFFIXES = (*figures.FORMATS, ".tex", ".dat")
_EXAMPLES = """examples:
  stbcsim-plot results.h5 -o ber.pdf
  stbcsim-plot a.h5 b.h5 --select modulation=16qam -y fer -x ebn0 -o fer.pdf -o fer.tex
  stbcsim-plot sweep.h5 -x rho --select snr_db=20 -o rho.pdf
  stbcsim-plot results.h5 --target 1e-4,1e-6 --reference liu --format latex"""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_intermixed_args(_attached(sys.argv[1:] if argv is None else argv))
    return run_reporting(PROGRAM, lambda: _run(arguments))


def _attached(words: Sequence[str]) -> list[str]:
    """Joins a name such as "-3dB" to its option, since argparse would take it for another one."""
    joined: list[str] = []
    for word in words:
        if joined and joined[-1] in ("--name", "--title") and re.match(r"-[^-a-z]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def run_reporting(program: str, work: Callable[[], None]) -> int:
    """Turn warnings and failures into one line each, and give the exit status."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            work()
            status, problem = 0, []
        except InputError as error:
            status, problem = BAD_INPUT, [str(error)]
        except OSError as error:
            where = error.filename or "the output"
            status, problem = FAILED, [f"cannot write {where}: {error.strerror or error}"]
        except KeyboardInterrupt:
            status, problem = INTERRUPTED, []
    notes = dict.fromkeys(f"note: {warning.message}" for warning in caught)
    for message in (*notes, *problem):
        print(f"{program}: {one_line(message)}", file=sys.stderr)
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=PROGRAM,
        usage="%(prog)s FILE.h5... [-o FIGURE.pdf]... [--target RATE] [options]",
        description="Figures and tables from the results of `stbcsim run`, also while it runs.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        # An abbreviation would stop working once a later option shared it.
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="+", metavar="FILE.h5", help="results files")
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    _add_content_options(parser.add_argument_group("what to show").add_argument)
    _add_figure_options(parser.add_argument_group("figure").add_argument)
    _add_table_options(parser.add_argument_group("table, on standard output").add_argument)
    return parser


def _add_content_options(add: Callable[..., object]) -> None:
    def repeatable(flag: str, metavar: str, text: str) -> None:
        add(flag, action="append", default=[], metavar=metavar, help=text)

    add("-y", type=str.lower, choices=QUANTITIES, default="ber", help="cost is nodes per frame")
    add("-x", default="snr", metavar="NAME", help="snr (default), ebn0, a setting or a parameter")
    add("--current", action="store_true", help="only the curves and points that are still listed")
    repeatable("--select", "CONDITION", "keep curves by KEY=VALUE[,VALUE...], a name or a label")
    repeatable("--exclude", "CONDITION", "leave such curves out")
    repeatable("--name", "TEXT", "replace the curves' names; give one per curve, in order")
    add("--union-bound", action="store_true", help="add that of sampled points, and its slope")
    add("--closed-form", action="store_true", help="add the exact BER of orthogonal designs")
    add("--outage", action="store_true", help="add the outage probability at each bit rate")
    add("--math", action="store_true", help="typeset $...$ in labels, names and the title")


def _add_figure_options(add: Callable[..., object]) -> None:
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=".pdf, .png, .svg or .eps; for pgfplots .tex (figure) or .dat (numbers); repeatable",
    )
    add("--xlim", nargs=2, type=float, metavar=("LOW", "HIGH"), help="as in 0 30")
    add("--xscale", choices=SCALES, default="auto", help="auto is log for a setting over decades")
    add("--ylim", nargs=2, type=float, metavar=("LOW", "HIGH"), help="as in 1e-6 1")
    add("--size", type=_size, default="column", help="column (default), page, or inches as in 5x4")
    add("--legend", choices=legend.PLACES, default="auto", metavar="PLACE", help="%(choices)s")
    add("--title", default="", metavar="TEXT", help="by default, none")
    add("--dpi", type=_dpi, default=figures.DEFAULT_DPI, help="of a PNG (default %(default)s)")


def _add_table_options(add: Callable[..., object]) -> None:
    add(
        "--target",
        action="extend",
        default=[],
        type=_rates,
        metavar="RATE[,RATE...]",
        help="print the SNR that each curve needs for these error rates",
    )
    add("--reference", metavar="CONDITION", help="the curve that gaps are to (default: the best)")
    add("--format", choices=tables.FORMATS, help="by default, text")


def _size(text: str) -> Range:
    if text in style.SIZES:
        return style.SIZES[text]
    width, height = _numbers(text.lower().split("x"), "column, page, or inches as in 5x4", count=2)
    if not (1.5 <= width <= 20 and 1.5 <= height <= 20):
        raise argparse.ArgumentTypeError("width and height must be from 1.5 to 20 inches")
    return width, height


def _dpi(text: str) -> float:
    (dpi,) = _numbers([text], "a number")
    if not 30 <= dpi <= 1200:
        raise argparse.ArgumentTypeError("must be from 30 to 1200")
    return dpi


def _rates(text: str) -> list[float]:
    return _numbers(text.split(","), "error rates as in 1e-4,1e-6")


def _numbers(texts: Sequence[str], expected: str, count: int | None = None) -> list[float]:
    try:
        if count in (None, len(texts)):
            return [float(text) for text in texts]
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected {expected}")


def _run(arguments: argparse.Namespace) -> None:
    _check_request(arguments)
    curves = read(*arguments.files)
    if not curves:
        raise InputError(f"{', '.join(arguments.files)}: no curves")
    shown = chart(
        select(
            current(curves) if arguments.current else curves,
            *arguments.select,
            exclude=arguments.exclude,
        ),
        arguments.y,
        arguments.x,
        names=arguments.name,
        union_bound=arguments.union_bound,
        closed_form=arguments.closed_form,
        outage=arguments.outage,
        math=arguments.math,
    )
    for note in _notes(shown, arguments):
        warnings.warn(note, stacklevel=1)
    if arguments.target:
        table = target_table(shown, arguments.target, _reference(shown, arguments.reference))
        print(tables.FORMATS[arguments.format or "text"](table), end="", flush=True)
    for path in arguments.output:
        _write(shown, path, arguments)


def _check_request(arguments: argparse.Namespace) -> None:
    if not arguments.target and (arguments.reference or arguments.format):
        raise InputError("--reference and --format belong to the table: add --target RATE")
    if not arguments.output and not arguments.target:
        raise InputError("nothing to do: give -o FIGURE.pdf, or --target RATE for a table")
    for path in arguments.output:
        if path.suffix.lower() not in _SUFFIXES:
            raise InputError(f"{path}: the name must end in one of {', '.join(_SUFFIXES)}")
        if path.resolve() in (Path(name).resolve() for name in arguments.files):
            raise InputError(f"{path}: is one of the results files")


def _notes(shown: Chart, arguments: argparse.Namespace) -> Iterator[str]:
    """Say what was asked for and is not there, and what is there unasked."""
    for series in shown.series:
        if series.x.size == 0:
            yield f'"{series.name}" is left out: it has no {shown.quantity.noun}'
            continue
        if not series.listed.all():
            old = f"{np.count_nonzero(~series.listed)} of {series.x.size} points of "
            yield (
                f'{old if series.listed.any() else ""}"{series.name}": no longer in its campaign; '
                "--current leaves such results out, and `stbcsim prune` removes them from the file"
            )
        if arguments.union_bound and not (series.union_bound > 0).any():
            yield f'"{series.name}" has no union bound: only the BER and FER of sampled points do'
    if arguments.closed_form and not any((s.closed_form > 0).any() for s in shown.series):
        yield "no closed form: there is one for the BER of orthogonal designs, Rayleigh or AWGN"
    if arguments.outage and arguments.y != "fer":
        yield "the outage probability compares with the frame error rate: add -y fer"


def _reference(shown: Chart, condition: str | None) -> Series | None:
    if condition is None:
        return None
    found = [series for series in shown.series if series.name == condition]
    found = found or [series for series in shown.series if _spelt_as_keys(series) == condition]
    if not found:
        curves = select([series.curve for series in shown.series], condition)
        found = [series for series in shown.series if series.curve in curves]
    if not found:
        raise InputError(f'--reference "{condition}" must name a curve, not points')
    if len(found) > 1:
        names = " or ".join(f'"{series.name}"' for series in found)
        raise InputError(f'--reference "{condition}" must name one curve: {names}')
    return found[0]


def _spelt_as_keys(series: Series) -> str:
    """Its name with an ML decoder and the estimator as a campaign spells them: "liu, fast"."""
    settings = series.curve.settings
    keys = {word: key for key, word in ESTIMATORS.items()}
    keys |= dict.fromkeys(("ML", f"ML ({settings['decoder']})"), settings["decoder"])
    return ", ".join(keys.get(part, part) for part in series.parts)


def _write(shown: Chart, path: Path, arguments: argparse.Namespace) -> None:
    suffix = path.suffix.lower()
    content = drawing(shown, arguments.xlim, arguments.ylim, arguments.xscale)
    if not path.parent.exists():
        path.parent.mkdir(parents=True)
    if suffix == ".dat":
        path.write_text(pgfplots_data(shown), encoding="utf-8")
    elif suffix == ".tex":
        place = _legend_place(content, arguments)
        picture = pgfplots_picture(content, arguments.size, arguments.title, place)
        path.write_text(picture, encoding="utf-8")
    else:
        page, _ = figures.render(content, arguments.size, arguments.title, arguments.legend)
        figures.save(page, path, arguments.dpi)


def _legend_place(content: Drawing, arguments: argparse.Namespace) -> str:
    """Where Matplotlib finds room. What its fonts or its mathematics lack is no matter to LaTeX."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return figures.render(content, arguments.size, legend=arguments.legend)[1]
        except InputError:
            plain = replace(content, math=False)
            return figures.render(plain, arguments.size, legend=arguments.legend)[1]
