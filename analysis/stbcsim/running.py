"""Runs a campaign by driving the program, so that its counts and its files are the program's."""

from __future__ import annotations

import ctypes
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

from . import campaign, native
from .curve import Curve
from .errors import InputError, NotInstalledError
from .installation import PACKAGES, locate
from .reader import read
from .selection import current

_FINISHED, _BAD_INPUT, _STOPPED_EARLY, _CANNOT_LOAD = 0, 2, 75, 127
_PR_SET_PDEATHSIG = 1
# mpirun hands this signal on and waits. After SIGINT, it would kill ranks that are still saving.
_SAVE_AND_STOP = "SIGUSR1"
# Notebooks often run as root, and Open MPI 4 and 5 count no hardware threads.
_OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
}


def run(
    file: str | os.PathLike[str] | None = None,
    *,
    output: str | os.PathLike[str] | None = None,
    ranks: int = 1,
    fresh: bool = False,
    max_time: float | str | None = None,
    progress: bool = True,
    **settings: object,
) -> list[Curve]:
    """Run a campaign, and give its curves. The settings are its keys, or override those of `file`.

    Results are kept in `output`, or where `file` says, and a second call resumes or extends them.
    Without either, they are only returned. An interrupt saves, and then raises KeyboardInterrupt.
    """
    program = [str(locate("program")), "run"]
    launcher = _launcher(native.count(ranks, "ranks"))
    lines = campaign.settings(settings)
    options = ["--fresh"] if fresh else []
    options += [] if max_time is None else ["--max-time", str(max_time)]
    scratch = Path(tempfile.mkdtemp(prefix="stbcsim-"))
    own_file, own_output = scratch / "campaign.cfg", scratch / "results.h5"
    keep = False
    try:
        if file is None:
            own_file.write_text("".join(f"{line};\n" for line in lines), encoding="utf-8")
            program.append(str(own_file))
        else:
            program += [_path(file), *(word for line in lines for word in ("--set", line))]
        if output is not None:
            results = _path(output)
        else:
            results = str(own_output) if file is None else _output_of(program)
        console = _Console(progress, scratch)
        status = console.follow([*launcher, *program, *options, "-o", results])

        keep = status != _FINISHED and own_output.exists()
        saved = f"the results so far are in {results}; pass output={results!r} to resume"
        if console.interrupted:
            raise KeyboardInterrupt(saved if os.path.exists(results) else "nothing was done yet")
        if status not in (_FINISHED, _STOPPED_EARLY):
            raise _failure(status, console.unshown)
        if status == _STOPPED_EARLY:
            warnings.warn(f"stopped early: {saved}", stacklevel=2)
        return current(read(results))
    finally:
        if not keep:
            shutil.rmtree(scratch, ignore_errors=True)


def _path(path: str | os.PathLike[str]) -> str:
    """As an argument that is no option."""
    if not isinstance(path, (str, os.PathLike)) or "\0" in os.fspath(path):
        raise InputError(f"{path!r:.60} is no path; settings are keywords, as in run(**settings)")
    text = os.path.expanduser(path)
    return os.path.join(".", text) if text.startswith("-") else text


def _launcher(ranks: int) -> list[str]:
    if ranks == 1:
        return []
    # A conda environment has its own, also where a notebook did not activate it.
    mpirun = shutil.which("mpirun", path=Path(sys.executable).parent) or shutil.which("mpirun")
    if not mpirun:
        raise NotInstalledError(f"ranks={ranks} needs mpirun, which is not on PATH. {PACKAGES}")
    return [mpirun, "-n", str(ranks)]


def _output_of(program: Sequence[str]) -> str:
    command = [*program, "--print-output"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != _FINISHED:
        raise _failure(done.returncode, done.stderr.decode(errors="replace").splitlines())
    return os.fsdecode(done.stdout).removesuffix("\n")


def _failure(status: int, lines: Sequence[str]) -> Exception:
    """The program's last message, without the launcher's."""
    own = [line.removeprefix("stbcsim: ") for line in lines if line.startswith("stbcsim: ")]
    if status == _BAD_INPUT and own:
        return InputError(own[-1])
    said = "\n".join(lines)
    if status == _CANNOT_LOAD:
        return NotInstalledError(f"the simulator cannot start: {said}\n{PACKAGES}")
    return RuntimeError(f"the simulator failed with status {status}:\n{said}")


class _Console:
    """Runs the program, and passes on what it says."""

    def __init__(self, shown: bool, scratch: Path) -> None:
        self.interrupted = False
        self.unshown: list[str] = []  # the last of these may turn out to be an error
        self._shown = shown
        self._scratch = re.escape(str(scratch))
        self._in_notebook = "ipykernel" in sys.modules
        # Jupyter paints the standard error red.
        self._stream = sys.stdout if self._in_notebook else sys.stderr
        self._open_width = 0

    def follow(self, command: Sequence[str]) -> int:
        stop, prctl = signal.Signals[_SAVE_AND_STOP], ctypes.CDLL(None).prctl
        with subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            env={**_OPEN_MPI, **os.environ},
            # Ctrl-C then reaches only this process; and if this one is killed, the run saves.
            start_new_session=True,
            preexec_fn=lambda: prctl(_PR_SET_PDEATHSIG, int(stop)),
        ) as child:
            try:
                while child.returncode is None:
                    try:
                        for line in child.stderr or ():
                            self._take(line.rstrip("\n"))
                        child.wait()
                    except KeyboardInterrupt:
                        self.interrupted = True
                        child.send_signal(stop)
            finally:
                child.send_signal(stop)  # only if another exception left it running
        self._redraw("")
        if child.returncode == _FINISHED:
            self._show_messages()
        return child.returncode

    def _take(self, line: str) -> None:
        # The temporary files mean nothing to the caller.
        line = re.sub(rf"{self._scratch}/campaign\.cfg(:\d+)?: ", "", line)
        line = re.sub(rf"; the results are in {self._scratch}.*", "", line)
        if line.startswith("stbcsim: note: "):
            warnings.warn(line.removeprefix("stbcsim: note: "), stacklevel=4)
        elif re.match(r"\[[^]]*\] \d+/\d+ points", line):
            self._show_messages()
            self._redraw(line)
        else:
            self.unshown.append(line)

    def _show_messages(self) -> None:
        for line in self.unshown:
            self._redraw("")
            self._write(line + "\n")
        self.unshown.clear()

    def _redraw(self, line: str) -> None:
        if not self._in_notebook and not self._stream.isatty():
            self._write(line and line + "\n")
        elif line or self._open_width:
            line = line if self._in_notebook else line[: shutil.get_terminal_size().columns - 1]
            self._write(f"\r{line:{self._open_width}}" + ("" if line else "\r"))
            self._open_width = len(line)

    def _write(self, text: str) -> None:
        if self._shown:
            print(text, end="", file=self._stream, flush=True)
