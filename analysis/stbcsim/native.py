"""libstbc, through cffi, which reads the public headers. Every call releases the GIL."""

from __future__ import annotations

import operator
import re
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError, NotInstalledError
from .installation import locate

_ONLY_CPLUSPLUS = re.compile(r"^#ifdef __cplusplus$.*?^#(else|endif)$", re.DOTALL | re.MULTILINE)
_INCLUDE = re.compile(r"^#include <(stbc/.*)>$", re.MULTILINE)
_NOT_A_DECLARATION = re.compile(r"^#.*|\bSTBC_API\b", re.MULTILINE)


def _declarations(header: str, seen: set[str]) -> str:
    """cffi takes C without the preprocessor's lines."""
    if header in seen:
        return ""
    seen.add(header)
    source = _ONLY_CPLUSPLUS.sub("", locate("headers", header).read_text(encoding="utf-8"))
    source = _INCLUDE.sub(lambda found: _declarations(found[1], seen), source)
    return _NOT_A_DECLARATION.sub("", source)


class Library:
    def __init__(self) -> None:
        path = locate("library")
        try:
            import cffi  # type: ignore[import-not-found, import-untyped, unused-ignore]
        except ImportError as error:
            raise NotInstalledError(
                "codes and decoders need cffi: pip install cffi, or apt-get install python3-cffi"
            ) from error
        self.ffi = cffi.FFI()
        self.ffi.cdef(_declarations("stbc/stbc.h", set()))
        self.c = self.ffi.dlopen(str(path))

    def call(self, function: str, *arguments: object) -> None:
        """For a function whose last argument is the error."""
        error = self.ffi.new("stbc_error *")
        status = getattr(self.c, function)(*arguments, error)
        if status != self.c.STBC_OK:
            kinds = {self.c.STBC_ERROR_INPUT: InputError, self.c.STBC_ERROR_MEMORY: MemoryError}
            raise kinds.get(status, OSError)(self.string(error.message))

    def create(self, kind: str, way: str, *arguments: object) -> Any:
        """An object from stbc_KIND_WAY(), which is destroyed with its last reference."""
        made = self.ffi.new(f"stbc_{kind} **")
        self.call(f"stbc_{kind}_{way}", made, *arguments)
        return self.ffi.gc(made[0], getattr(self.c, f"stbc_{kind}_destroy"))

    def string(self, characters: object) -> str:
        return str(self.ffi.string(characters).decode(errors="replace"))

    def text(self, value: object, what: str) -> Any:
        """A C string, which lives as long as the result."""
        if not isinstance(value, str) or "\0" in value:
            raise InputError(f"{what} must be text without a null character, not {value!r:.60}")
        return self.ffi.new("char[]", value.encode(errors="replace"))

    def pointer(self, array: NDArray[Any]) -> Any:
        """To the entries of a contiguous array."""
        kinds = {"complex128": "stbc_complex[]", "float64": "double[]", "uint8": "uint8_t[]"}
        return self.ffi.from_buffer(kinds[array.dtype.name], array)

    def complexes(self, first: object, count: int) -> NDArray[np.complex128]:
        """A copy."""
        size = count * self.ffi.sizeof("stbc_complex")
        return np.frombuffer(self.ffi.buffer(first, size), np.complex128).copy()


@cache
def library() -> Library:
    return Library()


def count(value: Any, what: str) -> int:
    """A positive number that fits a C int."""
    if not hasattr(value, "__index__") or not 0 < operator.index(value) < 2**31:
        raise InputError(f"{what} must be a whole number from 1, not {value!r:.60}")
    return operator.index(value)


def real(value: Any, what: str) -> float:
    array = numbers(value, what)
    if array.ndim or array.dtype.kind == "c":
        raise InputError(f"{what} must be one real number, not {value!r:.60}")
    return float(array)


def numbers(values: ArrayLike, what: str) -> NDArray[Any]:
    """As an array, which is no copy if it need not be."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{what} is not an array: {error}") from None
    if array.dtype.kind not in "iufc":
        raise InputError(f"{what} must be numeric, not {values!r:.60}")
    return array


def contiguous(array: NDArray[Any], dtype: type[np.generic] = np.complex128) -> NDArray[Any]:
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"])


def check_finite(array: NDArray[Any], what: str) -> None:
    finite = np.isfinite(array)
    if not finite.all():
        place = np.unravel_index(finite.argmin(), array.shape)
        entry = f"{what}[{', '.join(map(str, place))}]" if place else what
        raise InputError(f"{entry} is {array[place]}, which is not finite") from None
