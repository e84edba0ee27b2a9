"""Codes and constellations, and what can be said of them without simulating."""

from __future__ import annotations

import itertools
import json
import warnings
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import native
from .curve import Complexes
from .errors import InputError
from .isolation import isolated


class Code:
    """A linear space-time block code, X = sum over k of Re(s_k) A_2k + Im(s_k) A_2k+1.

    >>> Code("liu", rho=1.0)               # built in, with the parameters that it has
    >>> Code(matrix="[s1 s2; -s2' s1']")   # as in a campaign, with `let`, `rows` and `symbols`
    >>> Code(weights=array)                # the A_i, of shape (2 K, Nt, T)

    With a matrix, further keywords are names that it uses, like those of `let`.
    """

    name: str
    weights: Complexes  # real symbol, transmit antenna, time slot
    tx_antennas: int
    time_slots: int
    symbols: int

    def __init__(
        self,
        name: str | None = None,
        *,
        matrix: str | Sequence[Sequence[str | complex]] | None = None,
        weights: ArrayLike | None = None,
        let: Mapping[str, str | complex] | None = None,
        rows: str | None = None,
        symbols: str | None = None,
        **parameters: str | complex,
    ) -> None:
        own = matrix is not None or weights is not None
        if (name is None and not own) or (matrix is not None and weights is not None):
            raise InputError("a code is the name of a built-in one, a matrix= or weights=")
        if matrix is None and (let or rows or symbols or (own and parameters)):
            raise InputError("let, rows, symbols and names of your own go with a matrix= only")
        self.name = "own" if name is None else name
        self._given: dict[str, Any]  # what makes this code again, as keys of a campaign
        if matrix is not None:
            matrix = _nested(matrix)
            let = {**parameters, **(let or {})}
            self._given = {"matrix": matrix, "let": let or None, "rows": rows, "symbols": symbols}
            self._handle = _from_text(self.name, matrix, let, rows, symbols)
        elif weights is not None:
            self._given = {"weights": native.numbers(weights, "weights").copy()}
            self._handle = _from_weights(self.name, self._given["weights"])
        else:
            self._given = {key: native.real(value, key) for key, value in parameters.items()}
            self._handle = _built_in(self.name, self._given)

        library = native.library()
        self.tx_antennas = library.c.stbc_code_tx_antennas(self._handle)
        self.time_slots = library.c.stbc_code_time_slots(self._handle)
        self.symbols = library.c.stbc_code_symbols(self._handle)
        entries = 2 * self.symbols * self.tx_antennas * self.time_slots
        flat = library.complexes(library.c.stbc_code_weights(self._handle), entries)
        self.weights = flat.reshape(-1, self.tx_antennas, self.time_slots)
        self.weights.flags.writeable = False
        _give_notes(self, library.ffi.NULL)

    def encode(self, symbols: ArrayLike) -> Complexes:
        """From points of shape (..., K) to codewords (..., Nt, T): a row for each antenna."""
        points = native.numbers(symbols, "symbols")
        if points.shape[-1:] != (self.symbols,):
            raise InputError(
                f"symbols must have the shape (..., {self.symbols}), not {points.shape}"
            )
        if points.dtype.kind in "iu" and points.size and points.min() >= 0:
            warnings.warn(
                "these symbols look like labels: encode constellation(name)[labels], or give "
                "points as floats",
                stacklevel=2,
            )
        native.check_finite(points, "symbols")
        if self._given.get("symbols") == "real" and points.imag.any():
            raise InputError(f'code "{self.name}" has real symbols, but these are complex')
        parts = native.contiguous(points).view(np.float64).reshape(-1, len(self.weights))
        codewords = parts @ self.weights.reshape(len(self.weights), -1).view(np.float64)
        shaped: Complexes = codewords.view(np.complex128)
        return shaped.reshape(*points.shape[:-1], self.tx_antennas, self.time_slots)

    def settings(self) -> dict[str, Any]:
        """The code as a group of a campaign."""
        if let := self._given.get("let"):
            # A list makes a number a parameter, which labels name and figures can sweep.
            listed = {key: [at] if isinstance(at, Real) else at for key, at in let.items()}
            return {"name": self.name, **self._given, "let": listed}
        if "weights" not in self._given:
            return {"name": self.name, **self._given}
        cells = [[_formula(entry) for entry in row] for row in self.weights.transpose(1, 2, 0)]
        return {"name": self.name, "matrix": cells, "rows": "antennas"}

    def __reduce__(self) -> tuple[Any, ...]:
        return _make, (self.name, self._given)

    def __repr__(self) -> str:
        values = self._given.get("let") or {} if "matrix" in self._given else self._given
        shown = "".join(f" {key}={at:g}" for key, at in values.items() if isinstance(at, float))
        sizes = {"antenna": self.tx_antennas, "time slot": self.time_slots, "symbol": self.symbols}
        shape = ", ".join(f"{count} {what}{'s' * (count > 1)}" for what, count in sizes.items())
        return f"<Code {self.name}{shown}: {shape}>"


def _make(name: str, given: Mapping[str, Any]) -> Code:
    return Code(name, **given)


def _built_in(name: str, parameters: Mapping[str, float]) -> Any:
    library = native.library()
    pairs = [(library.text(key, "a parameter"), value) for key, value in parameters.items()]
    return library.create("code", "create_builtin", library.text(name, "name"), pairs, len(pairs))


def _from_weights(name: str, weights: Complexes) -> Any:
    if weights.ndim != 3 or len(weights) % 2:
        raise InputError(
            f"weights must have the shape (2 K, Nt, T), for Re s1, Im s1, Re s2, ..., "
            f"not {weights.shape}"
        )
    native.check_finite(weights, "weights")
    library = native.library()
    sizes = (*weights.shape[1:], len(weights) // 2)
    entries = library.pointer(native.contiguous(weights))
    return library.create("code", "create", library.text(name, "name"), *sizes, entries)


def _from_text(
    name: str, matrix: object, let: Mapping[str, object], rows: str | None, symbols: str | None
) -> Any:
    library = native.library()
    c, text = library.c, library.text
    by_rows = {None: 0, "antennas": c.STBC_TEXT_ROWS_ANTENNAS, "time": c.STBC_TEXT_ROWS_TIME}
    by_symbols = {None: 0, "complex": 0, "real": c.STBC_TEXT_REAL_SYMBOLS}
    if rows not in by_rows:
        raise InputError(f'rows is "antennas" or "time", not {rows!r}')
    if symbols not in by_symbols:
        raise InputError(f'symbols is "complex" or "real", not {symbols!r}')
    pairs = [(text(key, "a name in let"), text(str(value), key)) for key, value in let.items()]
    arguments = (text(name, "name"), text(matrix, "matrix"), pairs, len(pairs))
    return library.create("code", "create_text", *arguments, by_rows[rows] | by_symbols[symbols])


def _nested(rows: object) -> str:
    rows = rows.tolist() if hasattr(rows, "tolist") else rows  # NumPy's and SymPy's
    return f"[{', '.join(map(_nested, rows))}]" if isinstance(rows, (list, tuple)) else str(rows)


def _formula(weights: Complexes) -> str:
    """One entry of X, with every digit."""
    terms = (
        f"({complex(weight)})*{'im' if i % 2 else 're'}(s{i // 2 + 1})"
        for i, weight in enumerate(weights)
        if weight
    )
    return " + ".join(terms) or "0"


def _give_notes(code: Code, constellation: object) -> None:
    library = native.library()
    note = library.ffi.new("stbc_error *")
    for index in itertools.count():
        if not library.c.stbc_code_note(code._handle, constellation, index, note):
            return
        warnings.warn(library.string(note.message), stacklevel=3)


def as_code(code: Code | str) -> Code:
    return code if isinstance(code, Code) else Code(code)


def _constellation_handle(modulation: str | ArrayLike) -> Any:
    library = native.library()
    if isinstance(modulation, str):
        name = library.text(modulation, "modulation")
        return library.create("constellation", "create_builtin", name)
    points = native.numbers(modulation, "modulation")
    if points.ndim != 1:
        raise InputError(f"a modulation is a name or a row of points, not of shape {points.shape}")
    entries = library.pointer(native.contiguous(points))
    return library.create("constellation", "create", b"own", points.size, entries)


def handles(code: Code, modulation: str | ArrayLike) -> tuple[Any, Any]:
    """The library's code and constellation."""
    points = _constellation_handle(modulation)
    _give_notes(code, points)
    return code._handle, points


def constellation(modulation: str | ArrayLike) -> Complexes:
    """The points by label. PAM and QAM lie on the odd integers: their energy is not 1."""
    library, handle = native.library(), _constellation_handle(modulation)
    size = library.c.stbc_constellation_size(handle)
    return library.complexes(library.c.stbc_constellation_points(handle), size)


def inspect(
    code: Code | str,
    modulation: str | ArrayLike = "qpsk",
    *,
    rx_antennas: int | None = None,
    budget: float | None = None,
) -> dict[str, Any]:
    """What `stbcsim inspect --json` prints. Unless "min_det_exact", the minima are upper bounds."""
    library = native.library()
    arguments = (
        *handles(as_code(code), modulation),
        0 if rx_antennas is None else native.count(rx_antennas, "rx_antennas"),
        0 if budget is None else native.real(budget, "budget"),
    )

    def search() -> str:
        found = library.create("inspection", "create", *arguments)
        return library.string(library.c.stbc_inspection_json(found))

    # Ctrl-C cannot end a call into C, but it can end a process. The usual search is short.
    return dict(json.loads(search() if budget is None else isolated(search)))
