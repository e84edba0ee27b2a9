"""Runs stbcsim, and keeps what it computes so that nothing is computed twice."""

from __future__ import annotations

import json
import signal
import subprocess
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..curve import Curve
from ..errors import InputError
from ..reader import read
from ..selection import select

Inspection = dict[str, Any]  # what `stbcsim inspect --json` prints


@dataclass(frozen=True)
class Program:
    path: Path
    folder: Path
    launcher: Sequence[str]
    jobs: int
    fresh: bool

    def run(self, campaign: Path) -> list[Curve]:
        """Run or resume a campaign. If it ends early, so does this process, with its status."""
        output = self.folder / campaign.with_suffix(".h5").name
        command = [*self.launcher, str(self.path), "run", str(campaign), "-o", str(output)]
        command += ["--fresh"] if self.fresh else []
        try:
            child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        except OSError as error:
            raise InputError(f"cannot start {command[0]}: {error.strerror}") from error
        _exit_unless_finished(_wait(child))
        return select(read(output), "listed=1")

    def inspect(self, requests: Sequence[Sequence[str]]) -> list[Inspection]:
        """Each request is the arguments of one `stbcsim inspect`."""
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(self._inspect, requests))

    def _inspect(self, arguments: Sequence[str]) -> Inspection:
        name = "_".join(argument.lstrip("-") for argument in arguments)
        kept = self.folder / "inspect" / f"{name}.json"
        if not self.fresh:
            try:
                return dict(json.loads(kept.read_text()))
            except (FileNotFoundError, json.JSONDecodeError):
                pass  # not computed yet, or cut short
        command = [str(self.path), "inspect", "--json", *arguments]
        done = subprocess.run(command, stdout=subprocess.PIPE, check=False)
        _exit_unless_finished(done.returncode)
        kept.parent.mkdir(exist_ok=True)
        kept.write_bytes(done.stdout)
        return dict(json.loads(done.stdout))


def _wait(child: subprocess.Popen[bytes]) -> int:
    """Let the child save before this process ends. A terminal sends Ctrl-C to the child itself."""
    on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)
    on_terminate = signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    status = child.wait()
    signal.signal(signal.SIGINT, on_interrupt)
    signal.signal(signal.SIGTERM, on_terminate)
    return status


def _exit_unless_finished(status: int) -> None:
    if status != 0:
        raise SystemExit(status if status > 0 else 128 - status)
