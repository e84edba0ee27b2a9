"""The speed and memory of whole coded links, each beside the same link uncoded.

    coded.py [--program build/stbcsim] [--turns 3]

The outer code is NR's (512, 1024) with the default decoder, near a block error rate of 1e-2.
"""

import argparse
import csv
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

INFORMATION_BITS, CODED_BITS = 512, 1024
OUTER = f'outer_code = {{ name = "nr"; k = {INFORMATION_BITS}; n = {CODED_BITS}; }};'
AWGN = 'code = { name = "one"; matrix = "s1"; }; rx_antennas = 1; channel = { model = "awgn"; };'
QPSK = 'code = "liu"; modulation = "qpsk"; snr_db = 4.3;'
QAM16 = 'code = "liu"; modulation = "16qam"; snr_db = 11.5;'
LONGEST = QPSK + 'outer_code = { name = "dvb-s2"; n = 64800; rate = "1/2"; };'


class Case(NamedTuple):
    name: str
    link: str
    bits_per_codeword: int
    blocks: int
    detector: str = ""


CASES = (
    Case("AWGN, QPSK, 1.8 dB", AWGN + 'modulation = "qpsk"; snr_db = 1.8;', 2, 50_000),
    Case("liu, QPSK, 4.3 dB", QPSK, 16, 10_000),
    Case("liu, 16-QAM, 11.5 dB", QAM16, 32, 1000),
    Case("the same, llr_clip = 8", QAM16, 32, 2000, "llr_clip = 8;"),
    Case("the same, llr_clip = 4", QAM16, 32, 4000, "llr_clip = 4;"),
)


def run(program: Path, link: str, frames: int) -> tuple[float, float]:
    """Frames per CPU second, and the frame error rate."""
    with tempfile.TemporaryDirectory() as folder:
        campaign, results = Path(folder, "case.cfg"), Path(folder, "case.h5")
        campaign.write_text(f"{link} stop = {{ max_frames = {frames}; }};", encoding="utf-8")
        subprocess.run([program, "run", campaign, "-o", results], capture_output=True, check=True)
        table = subprocess.check_output([program, "show", results, "--csv"], encoding="utf-8")
    (row,) = csv.DictReader(table.splitlines())
    return frames / float(row["cpu_seconds"]), float(row["fer"])


def measure(program: Path, case: Case, turns: int) -> str:
    codewords = CODED_BITS // case.bits_per_codeword
    rates, ratios = [], []
    for _ in range(turns):
        rate, error_rate = run(program, case.link + OUTER + case.detector, case.blocks)
        rates.append(rate)
        ratios.append(rate * codewords / run(program, case.link, case.blocks * codewords)[0])
    rate = statistics.median(rates)
    return (
        f"{case.name:24} {error_rate:8.2g} {rate * INFORMATION_BITS / 1e6:8.3g}"
        f" {rate * codewords:12.3g} {statistics.median(ratios):11.2g}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="The speed of whole coded links.")
    parser.add_argument("--program", type=Path, default=Path("build/stbcsim"))
    parser.add_argument("--turns", type=int, default=3)
    arguments = parser.parse_args()
    program = arguments.program.resolve()
    print(f"{'per CPU second':24} {'BLER':>8} {'Mb':>8} {'codewords':>12} {'of uncoded':>11}")
    for case in CASES:
        print(measure(program, case, arguments.turns), flush=True)
    run(program, LONGEST, 100)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    print(f"Peak memory of any run, one with n = 64,800 included: {peak:.0f} MB")


if __name__ == "__main__":
    main()
