"""Writes Python's values as the settings of a campaign. Only the campaign reader judges them."""

from __future__ import annotations

import numbers
import os
import re
from collections.abc import Iterable, Mapping
from itertools import islice

import numpy as np

from .codes import Code
from .errors import InputError

# Just past the reader's own limits, so that an endless value ends in its message.
_LONGEST_LIST, _DEEPEST = 250_001, 33
_SIZES = [2**bits for bits in range(1, 13)]
_PATH_KEY = re.compile(r"(weights|points|alist)[-_]?file$", re.IGNORECASE)


def settings(group: Mapping[str, object], depth: int = 0) -> list[str]:
    """KEY = VALUE for each value but None."""
    for key in group:
        if not isinstance(key, str) or not re.fullmatch(r"[\w.-]+", key):
            raise InputError(f"{key!r:.60} cannot be a key of a campaign")
    return [f"{key} = {_value(key, at, depth)}" for key, at in group.items() if at is not None]


def _value(key: str, value: object, depth: int) -> str:
    if depth > _DEEPEST:
        raise InputError(f"{key} is nested too deeply")
    if isinstance(value, Code):
        value = value.settings()
    elif isinstance(value, np.ndarray):
        value = np.asarray(value)[()]  # the rows of an np.matrix are matrices again
    if key == "modulation" and _is_row_of_numbers(value):
        value = {"points": value}
    elif key == "outer_code" and value is None:  # in a list
        value = "none"

    if isinstance(value, (str, bytes, os.PathLike)):
        text = os.fsdecode(value)
        is_path = _PATH_KEY.search(key)  # it would be sought beside the temporary campaign
        return _quoted(os.path.abspath(os.path.expanduser(text)) if is_path else text)
    if isinstance(value, (bool, np.bool_)):
        return str(value).lower()
    if isinstance(value, numbers.Number):
        return _quoted(str(value).strip("()"))
    if isinstance(value, Mapping):
        return "{ " + "".join(f"{setting}; " for setting in settings(value, depth + 1)) + "}"
    if isinstance(value, Iterable):
        items = (_value(key, item, depth + 1) for item in islice(value, _LONGEST_LIST))
        return f"({', '.join(items)})"
    raise InputError(f"{key} cannot be {value!r:.60}: give text, numbers, lists or dictionaries")


def _is_row_of_numbers(value: object) -> bool:
    if not isinstance(value, (list, tuple, np.ndarray)) or len(value) == 0:
        return False
    if all(isinstance(each, numbers.Integral) and each in _SIZES for each in value):
        raise InputError(
            f"modulation {value!r:.60} could be sizes or points: give names, as in "
            '["qpsk", "16qam"], or points as floats'
        )
    return all(isinstance(each, numbers.Number) for each in value)


def _quoted(text: str) -> str:
    """With escapes for all that the reader would tidy, or take for LaTeX or for an end."""

    def escaped(found: re.Match[str]) -> str:
        return "".join(f"\\x{byte:02x}" for byte in found[0].encode(errors="surrogatepass"))

    return '"' + re.sub(r'["\\$&]|[^\w -~]', escaped, text) + '"'
