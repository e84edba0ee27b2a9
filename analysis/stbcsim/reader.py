"""Reads results files. docs/results-format.md gives the layout."""

from __future__ import annotations

import io
import os
import stat
import warnings
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import h5py  # type: ignore[import-untyped, unused-ignore]
import numpy as np
from numpy.typing import NDArray

from .curve import Curve
from .errors import InputError
from .isolation import CrashError, isolated
from .older_files import later_columns

FORMAT = "stbcsim-results"
FORMAT_VERSION = 1

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_LARGEST_COPY = 256 << 20
_CPU_SECONDS = 5  # and as many again for each megabyte: far more than a sound file takes
_SEAL = b"stbcsim crc32 %08x\n"
_NOT_COLUMNS = ("weights", "constellation", "tallies")
# What this package relies on; a file may hold more.
_NUMBERS = (
    *("snr_db", "ebn0_db", "frames", "frame_errors", "nodes_per_frame", "listed"),
    *("ber", "ber_low", "ber_high", "fer", "fer_low", "fer_high", "ser"),
)
_COLUMNS = (*_NUMBERS, "estimator", "status", "channel")
_SETTINGS = (
    *("index", "label", "own_label", "code", "code_parameters", "modulation", "rx_antennas"),
    *("decoder", "estimator", "channel_model", "k_factor_db", "tx_correlation", "rx_correlation"),
    *("tx_gain_db", "csi_error", "doppler", "stop_frame_errors", "stop_precision"),
)
_COPIED = ("label", "code", "code_parameters", "modulation", "decoder", "estimator")
# What a file means that is older than these attributes.
_LATER_SETTINGS = {"pilots": 0, "revision": 0}
_WHOLE_BLOCK = -1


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
            content = _snapshot(path, stream)
            cpu_seconds = _CPU_SECONDS * (1 + content.seek(0, os.SEEK_END) / 1e6)
            curves = isolated(lambda: _read_stream(path, content), cpu_seconds)
        return [_mended(curve) for curve in curves]
    except CrashError:
        raise InputError(f"{path}: is damaged (the HDF5 library crashed or hung on it)") from None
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
        _check_seal(stream)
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
        if isinstance(error, OSError) and error.errno:
            raise  # from the disk
        raise InputError(f"{path}: is truncated or damaged ({error})") from error


def _check_seal(stream: BinaryIO) -> None:
    """Unless a file is old or was edited, a checksum follows the end of HDF5's data."""
    stream.seek(0)
    superblock, size = stream.read(36), stream.seek(0, os.SEEK_END)
    if any(superblock[11:12]):  # it is open for writing, so its end is not settled
        return
    end = int.from_bytes(superblock[28:], "little")
    if superblock[8:9] not in (b"\2", b"\3") or not 0 < size - end <= len(_SEAL % 0):
        return
    stream.seek(0)
    checksum = 0
    for start in range(0, end, _LARGEST_COPY):
        checksum = zlib.crc32(stream.read(min(end - start, _LARGEST_COPY)), checksum)
    if stream.read() != _SEAL % checksum:
        raise ValueError("it does not match its checksum")


def _mended(curve: Curve) -> Curve:
    """The text of an attribute has no checksum in an old file, but its copy in a column has."""
    copies = {name: str(curve[name][0]) for name in _COPIED if len(curve.columns.get(name, ()))}
    if curve["channel"].size:
        copies["channel_model"] = str(curve["channel"][0]).split(" ")[0]
    flipped = {name: copy for name, copy in copies.items() if _is_flip(curve.settings[name], copy)}
    for name, copy in flipped.items():
        warnings.warn(
            f'{curve.path}: seems damaged: the copy of a {name}, "{copy}", is used in its place',
            stacklevel=1,
        )
    settings = {**curve.settings, **flipped}
    return replace(curve, label=settings["label"], settings=settings)


def _is_flip(text: str, copy: str) -> bool:
    """Whether the text is lost, or one bit off. Any other change is a user's edit."""
    a, b = (int.from_bytes(s.encode(errors="surrogateescape"), "little") for s in (text, copy))
    return bin(a ^ b).count("1") == 1 or a == 0 < b


def _check_format(path: Path, attributes: h5py.AttributeManager) -> None:
    if _plain(attributes.get("format")) != FORMAT:
        if "format_version" in attributes and "campaign" in attributes:
            raise ValueError("the name of its format is garbled")
        raise InputError(f"{path}: is an HDF5 file, but not a results file of stbcsim")
    version = int(attributes["format_version"])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: has the newer format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}; update stbcsim"
        )


def _read_curve(path: Path, group: h5py.Group) -> Curve:
    settings = {**_LATER_SETTINGS, **{name: _plain(value) for name, value in group.attrs.items()}}
    if settings.get("coherence") == _WHOLE_BLOCK:
        settings["coherence"] = "block"
    # Unlike items(), indexing does not pass over what it cannot open.
    members = {name: group[name] for name in group}
    columns = {
        name: _column(item)
        for name, item in members.items()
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
    # A later release may add a list that is not by point.
    columns = {name: each for name, each in columns.items() if each.size == columns["ber"].size}
    weights, constellation = _filled(group["weights"]), _filled(group["constellation"])
    curve = Curve(settings["label"], path, settings, columns, weights, constellation)
    if "caveat" in columns:
        return curve
    return replace(curve, columns={**columns, **later_columns(curve, _filled(group["tallies"]))})


def _filled(dataset: h5py.Dataset) -> NDArray[Any]:
    """HDF5 gives zeros for data that a damaged index has lost."""
    values = np.asarray(dataset[()])
    if not any(values.tobytes()):
        raise ValueError(f"{dataset.name} has lost its content")
    return values


def _column(dataset: h5py.Dataset) -> NDArray[Any]:
    if h5py.check_string_dtype(dataset.dtype):
        return np.array(dataset.asstr("utf-8")[()], dtype=str)
    return np.asarray(dataset[()])


def _plain(value: Any) -> Any:
    """An attribute as Python's own text, number or tuple; a matrix is a tuple of rows."""
    if isinstance(value, np.ndarray):
        return tuple(map(_plain, value))
    if isinstance(value, bytes):
        return value.decode()
    return value.item() if isinstance(value, np.generic) else value
