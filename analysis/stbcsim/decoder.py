"""Decisions and LLRs for arrays of frames."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import native
from .codes import Code, as_code, constellation, handles
from .curve import Floats
from .errors import InputError

# Frames go to the library in pieces, so that Ctrl-C is seen and a conversion stays in the cache.
_FIRST_PIECE, _LARGEST_PIECE, _PIECE_SECONDS = 64, 8192, 0.05


class Decoder:
    """For Y = H X + W, where X = code.encode(constellation(modulation)[labels]).

    H has the shape (..., Nr, Nt) and Y (..., Nr, T). Their leading axes broadcast with each other
    and with `n0`, the variance of one complex sample of W. `decoder` and `list_size` are as in a
    campaign. Threads may share a Decoder, and then work in parallel.
    """

    def __init__(
        self,
        code: Code | str,
        modulation: str | ArrayLike,
        rx_antennas: int = 2,
        decoder: str = "fast",
        *,
        list_size: int | None = None,
    ) -> None:
        self.code = as_code(code)
        self.points = constellation(modulation)
        self.points.flags.writeable = False
        self.rx_antennas = native.count(rx_antennas, "rx_antennas")
        self.decoder = decoder
        self._list_size = 0 if list_size is None else native.count(list_size, "list_size")
        self._modulation = modulation if isinstance(modulation, str) else self.points
        self._idle = [self._receiver()]
        self._reads_noise = bool(native.library().c.stbc_receiver_reads_noise(self._idle[0]))

    def decode(self, H: ArrayLike, Y: ArrayLike, n0: ArrayLike | None = None) -> NDArray[np.uint8]:
        """The labels, of shape (..., K). Only mmse, sic and k-best need `n0`."""
        if n0 is None and self._reads_noise:
            raise InputError(f"the {self.decoder} decoder needs the noise variance: give n0")
        one_frame = np.empty(self.code.symbols, np.uint8)
        return self._apply("stbc_receiver_decode", (), one_frame, H, Y, 0 if n0 is None else n0)

    def llr(self, H: ArrayLike, Y: ArrayLike, n0: ArrayLike, clip: float | None = None) -> Floats:
        """Max-log ln P(0)/P(1), of shape (..., bits): label by label, the highest bit first.

        `clip` limits their size, which also makes them much cheaper.
        """
        limit = math.inf if clip is None else native.real(clip, "clip")
        one_frame = np.empty(self.code.symbols * (self.points.size.bit_length() - 1))
        return self._apply("stbc_receiver_llr", (limit,), one_frame, H, Y, n0)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_idle": []}

    def __repr__(self) -> str:
        modulation = self._modulation
        points = modulation if isinstance(modulation, str) else f"{modulation.size} points"
        return f"<Decoder {self.decoder}: {self.code.name}, {points}, rx={self.rx_antennas}>"

    def _receiver(self) -> Any:
        library = native.library()
        kind = library.text(self.decoder, "decoder"), self._list_size
        link = *handles(self.code, self._modulation), self.rx_antennas
        return library.create("receiver", "create", *kind, *link)

    def _apply(
        self, function: str, options: tuple[float, ...], one_frame: NDArray[Any], *given: ArrayLike
    ) -> NDArray[Any]:
        """Calls the library for all frames, each of which gives an array like `one_frame`."""
        arrays = {name: native.numbers(each, name) for name, each in zip(("H", "Y", "n0"), given)}
        n0 = arrays["n0"]
        if n0.shape[-2:] == (1, 1) and n0.ndim == max(arrays["H"].ndim, arrays["Y"].ndim):
            arrays["n0"] = n0[..., 0, 0]  # shaped to scale the noise, not to add batch axes
        batch = self._batch_shape(**arrays)
        H, Y = (_flat(arrays[name], batch, arrays[name].shape[-2:]) for name in "HY")
        n0 = _flat(arrays["n0"], batch, ())
        results = np.empty((len(H), one_frame.size), one_frame.dtype)
        library = native.library()
        try:
            receiver = self._idle.pop()
        except IndexError:  # other threads have them
            receiver = self._receiver()
        try:
            for piece in _pieces(len(H)):
                inputs = {
                    "channels": library.pointer(native.contiguous(H[piece])),
                    "received": library.pointer(native.contiguous(Y[piece])),
                    "noise_variances": library.pointer(native.contiguous(n0[piece], np.float64)),
                }
                frames = library.ffi.new("stbc_frames *", {"count": len(H[piece]), **inputs})
                library.call(function, receiver, frames, *options, library.pointer(results[piece]))
        except InputError:
            for name, array in arrays.items():  # to name the entry as the caller knows it
                native.check_finite(array, name)
            raise
        finally:
            self._idle.append(receiver)
        return results.reshape(*batch, one_frame.size)

    def _batch_shape(self, H: NDArray[Any], Y: NDArray[Any], n0: NDArray[Any]) -> tuple[int, ...]:
        for name, array, columns, meaning in (
            ("H", H, self.code.tx_antennas, "transmit antennas"),
            ("Y", Y, self.code.time_slots, "time slots"),
        ):
            if array.shape[-2:] != (self.rx_antennas, columns):
                raise InputError(
                    f"{name} must have the shape (..., {self.rx_antennas}, {columns}), receive "
                    f"antennas by {meaning}, not {array.shape}"
                )
        if n0.dtype.kind == "c":
            raise InputError("n0 is a variance, so it must be real")
        try:
            return np.broadcast_shapes(H.shape[:-2], Y.shape[:-2], n0.shape)
        except ValueError:
            raise InputError(
                f"the batch shapes do not broadcast: H has {H.shape[:-2]}, Y {Y.shape[:-2]}"
                + (f" and n0 {n0.shape}" if n0.ndim else "")
            ) from None


def _flat(array: NDArray[Any], batch: tuple[int, ...], frame: tuple[int, ...]) -> NDArray[Any]:
    return np.broadcast_to(array, batch + frame).reshape(-1, *frame)


def _pieces(count: int) -> Iterator[slice]:
    """They grow while the caller is quick with them."""
    first, size = 0, _FIRST_PIECE
    while first < count:
        began = time.monotonic()
        yield slice(first, first + size)
        first += size
        if time.monotonic() - began < _PIECE_SECONDS:
            size = min(2 * size, _LARGEST_PIECE)
