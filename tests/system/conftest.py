"""What the system tests share. The program is $STBCSIM, or else build/stbcsim."""

import csv
import io
import math
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("STBCSIM", ROOT / "build" / "stbcsim")).resolve()
# The Python package then calls that build, as it does under its stbcsim-python.
os.environ["STBCSIM_PARTS"] = str(PROGRAM.parent / "analysis" / "built-parts.txt")
COUNTS = ("frames", "frame_errors", "symbol_errors", "bit_errors")
MPIRUN = ("mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none")

INTEGER_COLUMNS = {*COUNTS, "rx_antennas", "seed", "seeds", "listed", "list_size"}
TEXT_COLUMNS = {
    *("label", "code", "code_parameters", "modulation", "channel", "decoder", "estimator"),
    *("status", "failed_frames", "caveat", "outer_code"),
}


def parse_csv(text):
    """The rows of `show --csv` as dictionaries, with numbers as numbers."""

    def parse(column, cell):
        if column in TEXT_COLUMNS:
            return cell
        return int(cell) if column in INTEGER_COLUMNS else float(cell)

    rows = csv.DictReader(io.StringIO(text, newline=""))
    return [{column: parse(column, cell) for column, cell in row.items()} for row in rows]


def assert_agrees(row, rate, expected, expected_error=0.0):
    """Within 4 standard errors of the difference."""
    error = (row[f"{rate}_high"] - row[f"{rate}_low"]) / (2 * 1.96)
    assert abs(row[rate] - expected) <= 4 * math.hypot(error, expected_error), (row, expected)


class Stbcsim:
    """Runs the program in one folder."""

    def __init__(self, folder):
        self.folder = folder

    def command(self, *arguments, ranks=None):
        """The command line; under mpirun if `ranks` is given."""
        launcher = [*MPIRUN, "-n", str(ranks)] if ranks else []
        return [*launcher, str(PROGRAM), *map(str, arguments)]

    def __call__(self, *arguments, ranks=None, status=0, **options):
        """Runs to the end, and checks the exit status unless `status` is None."""
        options = {"stdout": subprocess.PIPE, "timeout": 600, **self._defaults(), **options}
        done = subprocess.run(self.command(*arguments, ranks=ranks), check=False, **options)
        assert status is None or done.returncode == status, done.stderr
        return done

    def start(self, *arguments, ranks=None, **options):
        """Starts in the background, in a process group of its own. The caller must end it."""
        options = {"stdout": subprocess.PIPE, **self._defaults(), **options}
        command = self.command(*arguments, ranks=ranks)
        return subprocess.Popen(command, start_new_session=True, **options)

    def plot(self, *arguments):
        """Runs the stbcsim-plot that lies beside the program."""
        command = [PROGRAM.with_name("stbcsim-plot"), *arguments]
        done = subprocess.run(command, check=False, stdout=subprocess.PIPE, **self._defaults())
        assert done.returncode == 0, done.stderr
        return done

    def campaign(self, text, name="campaign.cfg"):
        """Writes a campaign file and gives its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def rows(self, path):
        return parse_csv(self("show", path, "--csv").stdout)

    def counts(self, path):
        """All that must be reproducible: {(label, snr_db): counts}."""
        return {
            (row["label"], row["snr_db"]): tuple(row[column] for column in COUNTS)
            for row in self.rows(path)
        }

    def simulate(self, text, *arguments, output="results.h5", ranks=None):
        """Runs the campaign `text` into `output` and gives that file's rows."""
        self("run", self.campaign(text), "-o", output, *arguments, ranks=ranks)
        return self.rows(output)

    def _defaults(self):
        return {
            "cwd": self.folder,
            "stdin": subprocess.DEVNULL,
            "stderr": subprocess.PIPE,
            "encoding": "utf-8",
            "errors": "replace",
        }


@pytest.fixture
def stbcsim(tmp_path):
    """The program, working in the test's own empty folder."""
    if not PROGRAM.is_file():
        pytest.fail(f"{PROGRAM} does not exist: build it, or set STBCSIM", pytrace=False)
    return Stbcsim(tmp_path)
