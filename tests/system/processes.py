"""Watching the processes of a run, through /proc."""

import contextlib
import os
import signal
import time
from pathlib import Path

from conftest import PROGRAM


def wait_until(condition, what, seconds=120, period=0.02):
    """Gives the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(period)
    return value


def ranks_in(folder):
    """{rank: process id} of the stbcsim processes that work in a test's own folder."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if (process / "exe").readlink() == PROGRAM and (process / "cwd").samefile(folder):
                entries = (process / "environ").read_bytes().split(b"\0")
                variables = dict(entry.partition(b"=")[::2] for entry in entries)
                found[int(variables.get(b"PMIX_RANK", 0))] = int(process.name)
    return found


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def peak_megabytes(pid):
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


@contextlib.contextmanager
def running(stbcsim, *arguments, ranks=None, **options):
    """A run in the background, which does not outlive the block."""
    with stbcsim.start("run", *arguments, ranks=ranks, **options) as job:
        try:
            yield job
        finally:
            if job.poll() is None:
                for pid in {job.pid, *ranks_in(stbcsim.folder).values()}:
                    with contextlib.suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGKILL)


def saved_frames(stbcsim, path):
    """0 until the file exists."""
    rows = stbcsim.rows(path) if (stbcsim.folder / path).exists() else []
    return sum(row["frames"] for row in rows)


def wait_for_checkpoint(stbcsim, path, beyond=0):
    wait_until(lambda: saved_frames(stbcsim, path) > beyond, "a checkpoint", period=0.1)
    return saved_frames(stbcsim, path)
