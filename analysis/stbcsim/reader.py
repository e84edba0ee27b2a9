"""Reads results files. docs/results-format.md gives the layout."""

from __future__ import annotations

import io
import os
import stat
from pathlib import Path
from typing import Any, BinaryIO

import h5py  # type: ignore[import-untyped, unused-ignore]
import numpy as np
from numpy.typing import NDArray

from .curve import Curve
from .errors import InputError

FORMAT = "stbcsim-results"
FORMAT_VERSION = 1

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_LARGEST_COPY = 256 << 20
_NOT_COLUMNS = ("weights", "constellation", "tallies")
# What this package relies on; a file may hold more.
_NUMBERS = (
    *("snr_db", "ebn0_db", "frames", "frame_errors", "nodes_per_frame", "listed"),
    *("ber", "ber_low", "ber_high", "fer", "fer_low", "fer_high", "ser"),
)
_COLUMNS = (*_NUMBERS, "estimator", "status")
_SETTINGS = (
    *("index", "label", "own_label", "code", "code_parameters", "modulation", "rx_antennas"),
    *("decoder", "estimator", "channel_model", "k_factor_db", "tx_correlation", "rx_correlation"),
    *("tx_gain_db", "csi_error", "doppler", "stop_frame_errors", "stop_precision"),
)


def read(*paths: str | os.PathLike[str]) -> list[Curve]:
    """The curves of one or more results files, also of campaigns that are still running.

    Raises InputError for a file that is missing, damaged, foreign or of a newer format.
    """
    return [curve for path in paths for curve in _read_file(Path(path))]


def _read_file(path: Path) -> list[Curve]:
    try:
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise InputError(f"{path}: is {kind}, not a results file")
        with path.open("rb") as stream:
            return _read_stream(path, _snapshot(path, stream))
    except OSError as error:
        raise InputError(f"{path}: cannot read: {error.strerror or error}") from error


def _snapshot(path: Path, stream: BinaryIO) -> BinaryIO:
    """HDF5 takes no lock on a stream. The copy lets a run replace the file, even on NFS."""
    start = stream.read(len(_SIGNATURE))
    if start != _SIGNATURE:
        cause = "is empty or truncated" if _SIGNATURE.startswith(start) else "is not an HDF5 file"
        raise InputError(f"{path}: {cause}; expected the .h5 file that `stbcsim run` writes")
    stream.seek(0)
    small = os.fstat(stream.fileno()).st_size <= _LARGEST_COPY
    return io.BytesIO(stream.read()) if small else stream


def _read_stream(path: Path, stream: BinaryIO) -> list[Curve]:
    try:
        with h5py.File(stream, "r") as file:
            _check_format(path, file.attrs)
            curves = [_read_curve(path, group) for group in file["curves"].values()]
        return sorted(curves, key=lambda curve: int(curve.settings["index"]))
    except InputError:
        raise
    # h5py reports damage as any of these.
    except (
        OSError,
        LookupError,
        ValueError,
        TypeError,
        AttributeError,
        RuntimeError,
        OverflowError,
        MemoryError,
    ) as error:
        raise InputError(f"{path}: is truncated or damaged ({error})") from error


def _check_format(path: Path, attributes: h5py.AttributeManager) -> None:
    if _plain(attributes.get("format")) != FORMAT:
        raise InputError(f"{path}: is an HDF5 file, but not a results file of stbcsim")
    version = int(attributes["format_version"])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: has the newer format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}; update stbcsim"
        )


def _read_curve(path: Path, group: h5py.Group) -> Curve:
    settings = {name: _plain(value) for name, value in group.attrs.items()}
    columns = {
        name: _column(item)
        for name, item in group.items()
        if name not in _NOT_COLUMNS and isinstance(item, h5py.Dataset) and item.ndim == 1
    }
    missing = [name for name in _SETTINGS if name not in settings]
    missing += [name for name in _COLUMNS if name not in columns]
    if missing:
        raise ValueError(f"{group.name} has no {missing[0]}")
    if len({columns[name].size for name in _COLUMNS}) != 1:
        raise ValueError(f"the columns of {group.name} differ in length")
    if any(columns[name].dtype.kind not in "uif" for name in _NUMBERS):
        raise ValueError(f"{group.name} has text in place of numbers")
    weights, constellation = group["weights"][()], group["constellation"][()]
    return Curve(settings["label"], path, settings, columns, weights, constellation)


def _column(dataset: h5py.Dataset) -> NDArray[Any]:
    if h5py.check_string_dtype(dataset.dtype):
        return np.array(dataset.asstr("utf-8")[()], dtype=str)
    return np.asarray(dataset[()])


def _plain(value: Any) -> Any:
    """An attribute as Python's own str, int, float or tuple."""
    if isinstance(value, np.ndarray):
        return tuple(value.tolist())
    if isinstance(value, bytes):
        return value.decode()
    return value.item() if isinstance(value, np.generic) else value
