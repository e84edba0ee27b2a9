"""The command behind configs/paper/reproduce."""

from __future__ import annotations

import argparse
import os
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from .. import chart, figure, save, select, target_table
from ..cli import run_reporting
from ..errors import InputError
from ..tables import Table
from . import cost, patterns, rotation
from .program import Program
from .table_one import PRINTED, table_one

PROGRAM = "reproduce"

# What is made: the name of its files, and the table or figure.
Product = tuple[str, "Table | Figure"]


def main() -> int:
    arguments = _parser().parse_args()
    return run_reporting(PROGRAM, lambda: _reproduce(arguments))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=PROGRAM,
        description="Computes the tables and figures of the paper. Run it again to resume.",
        epilog="example: configs/paper/reproduce -n 4",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("-o", "--output", type=Path, metavar="FOLDER", help="default: results/paper[-quick]")
    add("-n", "--ranks", type=int, default=1, metavar="N", help="use N cores, through mpirun")
    add("--launcher", type=shlex.split, metavar="COMMAND", help="in place of `mpirun -n N`")
    add("--quick", action="store_true", help="a rough version, in seconds")
    add("--fresh", action="store_true", help="compute everything again")
    add("--images", type=Path, metavar="FOLDER", help="also write small paper-*.png files there")
    add("--program", type=Path, required=True, help=argparse.SUPPRESS)
    add("--configs", type=Path, required=True, help=argparse.SUPPRESS)
    return parser


def _reproduce(arguments: argparse.Namespace) -> None:
    if arguments.ranks < 1:
        raise InputError("-n must be at least 1")
    quick = arguments.quick
    folder = arguments.output or Path("results", "paper-quick" if quick else "paper")
    for needed in filter(None, (folder, arguments.images)):
        needed.mkdir(parents=True, exist_ok=True)
    launcher = arguments.launcher or _mpirun(arguments.ranks)
    program = Program(arguments.program, folder, launcher, arguments.ranks, arguments.fresh)
    configs = arguments.configs / "quick" if quick else arguments.configs

    stages = {
        "Table I and the patterns of R": _properties(program, quick),
        "the minimum determinant against rho": _rotation(program, quick),
        "the decoding cost": _cost(program, configs),
        "the bit error rates": _error_rates(program, configs, quick),
    }
    for number, (subject, products) in enumerate(stages.items(), 1):
        print(f"{PROGRAM}: {number} of {len(stages)}: {subject}", file=sys.stderr)
        for name, product in products:
            _write(product, folder / name, arguments.images)
    for name in ("table-1", "decoding-cost", "required-snr"):
        print(f"\n{(folder / name).with_suffix('.txt').read_text(encoding='utf-8')}", end="")
    print(f"\n{PROGRAM}: the figures and tables are in {folder}", file=sys.stderr)


def _mpirun(ranks: int) -> list[str]:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []


def _properties(program: Program, quick: bool) -> Iterator[Product]:
    budget = ["--budget", "1e5"] if quick else []
    qpsk = program.inspect([[code] for code in PRINTED])
    qam16 = program.inspect([[code, "--modulation", "16qam", *budget] for code in PRINTED])
    yield "table-1", table_one(qpsk, qam16)
    by_code = dict(zip(PRINTED, qpsk))
    yield "r-patterns", patterns.figure(by_code["djabba"], by_code["liu"])


def _rotation(program: Program, quick: bool) -> Iterator[Product]:
    min_det = rotation.sweep(program, quick)
    yield "min-det", rotation.table(min_det)
    yield "min-det", rotation.figure(min_det)


def _cost(program: Program, configs: Path) -> Iterator[Product]:
    curves = program.run(configs / "cost.cfg")
    yield "decoding-cost", cost.table(curves)
    yield "decoding-cost", cost.figure(curves)


def _error_rates(program: Program, configs: Path, quick: bool) -> Iterator[Product]:
    curves = program.run(configs / "ber.cfg")
    targets, floor = ([2e-3], 1e-4) if quick else ([1e-4, 1e-6], 1e-6)
    tables = []
    for modulation in ("qpsk", "16qam"):
        chosen = select(curves, modulation)
        yield f"ber-{modulation}", figure(chart(chosen), y_range=(floor, 1))
        named = chart(chosen, names=[f"{curve.settings['code']} {modulation}" for curve in chosen])
        tables.append(target_table(named, targets, reference=named.series[0]))
    yield "required-snr", Table(tables[0].columns, [row for table in tables for row in table.rows])


def _write(product: Table | Figure, stem: Path, images: Path | None) -> None:
    if isinstance(product, Table):
        texts = {".txt": product.as_text(), ".csv": product.as_csv(), ".tex": product.as_latex()}
        for suffix, text in texts.items():
            stem.with_suffix(suffix).write_text(text, encoding="utf-8")
        return
    save(product, stem.with_suffix(".pdf"))
    png = stem.with_suffix(".png")
    save(product, png, dpi=200)
    if images:
        with Image.open(png) as image:
            image.convert("RGB").quantize(128).save(images / f"paper-{png.name}", optimize=True)


if __name__ == "__main__":
    sys.exit(main())
