"""Runs C in a process of its own: a damaged file can crash HDF5, and a search can take hours."""

from __future__ import annotations

import faulthandler
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO, NoReturn, TypeVar

Result = TypeVar("Result")


class CrashError(Exception):
    """The work crashed, or used up its time."""


def isolated(work: Callable[[], Result], cpu_seconds: float = 0) -> Result:
    """Gives what `work` returns, and raises what it raises. 0 seconds is no limit."""
    if sys.platform == "win32":  # which has no fork
        return work()
    receiving, sending = os.pipe()
    with open(receiving, "rb") as answers:
        with open(sending, "wb") as pipe, warnings.catch_warnings():
            # Python warns of forking beside threads; the child takes none of their locks.
            warnings.simplefilter("ignore", DeprecationWarning)
            child = os.fork()
            if child == 0:
                _serve(work, cpu_seconds, pipe)
        try:
            result: Result
            result, error = pickle.load(answers)
        except (EOFError, pickle.UnpicklingError):
            raise CrashError from None
        finally:
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
    if error:
        raise error
    return result


def _serve(work: Callable[[], object], cpu_seconds: float, pipe: BinaryIO) -> NoReturn:
    try:
        import resource

        # A crash is to leave neither a core file nor a report.
        faulthandler.disable()
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
        answer: tuple[object, Exception | None]
        try:
            answer = work(), None
        except Exception as error:
            answer = None, error
        pickle.dump(answer, pipe)
        pipe.flush()
    finally:
        os._exit(0)
