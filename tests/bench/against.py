"""This build's speed as ratios to another stbcsim, such as an earlier release.

    against.py OTHER [--program build/stbcsim] [--turns 11] [--only TEXT]

The two take short turns, so that a change in the machine's speed meets both. Each figure is the
median over the turns, with their range. It fails if the two count other errors on the same frames.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

TURN_SECONDS = 0.3
COUNTS = ("frame_errors", "symbol_errors", "bit_errors")


class Case(NamedTuple):
    code: str
    modulation: str
    snr_db: int
    decoder: str = "fast"
    rx_antennas: int = 2
    shared_frames: int = 100_000

    def __str__(self) -> str:
        link = f"{self.code} {self.modulation} {self.snr_db} dB"
        return f"{link} {self.decoder} rx={self.rx_antennas}"


CASES = (
    Case("liu", "qpsk", 22, "mmse"),
    Case("liu", "qpsk", 22, "zf"),
    Case("liu", "8psk", 22),
    Case("liu", "32qam", 30),
    Case("alamouti", "8psk", 22, shared_frames=1_000_000),
    Case("liu", "16qam", 30, rx_antennas=1, shared_frames=1000),
    Case("liu", "qpsk", 12, shared_frames=1_000_000),
    Case("liu", "16qam", 20, shared_frames=1_000_000),
    Case("liu", "qpsk", 22, shared_frames=4_000_000),
    Case("liu", "16qam", 30, shared_frames=4_000_000),
)


def run(program: Path, case: Case, frames: int) -> tuple[float, list[str]]:
    """Frames per CPU second, and the error counts."""
    with tempfile.TemporaryDirectory() as folder:
        campaign, results = Path(folder, "case.cfg"), Path(folder, "case.h5")
        campaign.write_text(
            f'code = "{case.code}"; modulation = "{case.modulation}"; snr_db = {case.snr_db};'
            f'decoder = "{case.decoder}"; rx_antennas = {case.rx_antennas};'
            f"stop = {{ max_frames = {frames}; }};",
            encoding="utf-8",
        )
        subprocess.run([program, "run", campaign, "-o", results], capture_output=True, check=True)
        table = subprocess.check_output([program, "show", results, "--csv"], encoding="utf-8")
    (row,) = csv.DictReader(table.splitlines())
    return frames / float(row["cpu_seconds"]), [row[name] for name in COUNTS]


def compare(programs: tuple[Path, Path], case: Case, turns: int) -> str:
    first = [run(program, case, case.shared_frames) for program in programs]
    if first[0][1] != first[1][1]:
        sys.exit(f"{case}: the error counts differ: {first[0][1]} against {first[1][1]}")
    sizes = [round(rate * TURN_SECONDS) + 1 for rate, _ in first]
    rates = [[run(p, case, size)[0] for p, size in zip(programs, sizes)] for _ in range(turns)]
    ratios = [own / other for own, other in rates]
    own, other = (statistics.median(column) for column in zip(*rates))
    return (
        f"{case!s:32} {own:9.3g} {other:9.3g} {statistics.median(ratios):7.2f}"
        f"  {min(ratios):.2f} to {max(ratios):.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Speed as ratios to another stbcsim.")
    parser.add_argument("other", type=Path)
    parser.add_argument("--program", type=Path, default=Path("build/stbcsim"))
    parser.add_argument("--turns", type=int, default=11)
    parser.add_argument("--only", default="", help="the cases whose line has this text")
    arguments = parser.parse_args()
    programs = (arguments.program.resolve(), arguments.other.resolve())
    print(f"{'frames per CPU second':32} {'this':>9} {'other':>9} {'ratio':>7}  range")
    for case in CASES:
        if arguments.only in str(case):
            print(compare(programs, case, arguments.turns), flush=True)


if __name__ == "__main__":
    main()
