"""Chooses curves by conditions such as "code=liu,djabba"."""

from __future__ import annotations

import difflib
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from .curve import Curve
from .errors import InputError

# What a condition without a key is compared with.
_NAME_KEYS = ("label", "code", "modulation", "decoder", "estimator", "channel_model")
_MOST_LISTED = 20


def select(curves: Sequence[Curve], *conditions: str, exclude: Sequence[str] = ()) -> list[Curve]:
    """The curves that meet the conditions and none of `exclude`, in their old order.

    A condition is KEY=VALUE[,VALUE...], or just a label or a name such as "16qam". Conditions on
    one key are alternatives; those on different keys must all hold. One that no curve meets is
    taken for a typing error.
    """
    wanted: dict[str, set[Curve]] = defaultdict(set)
    for condition in conditions:
        key, matches = _match(curves, condition)
        wanted[key] |= matches
    unwanted = {curve for condition in exclude for curve in _match(curves, condition)[1]}
    kept = set(curves).intersection(*wanted.values()) - unwanted
    if not kept:
        raise InputError("no curve meets all the conditions at once")
    return [curve for curve in curves if curve in kept]


def _match(curves: Sequence[Curve], condition: str) -> tuple[str, set[Curve]]:
    """The key that a condition is about, and the curves that meet it."""
    key, equals, values = condition.partition("=")
    key = key.strip().lower()
    keys = sorted({name for curve in curves for name in _properties(curve)})
    if equals and key in keys:
        return key, _having_any(curves, key, values)
    for name in _NAME_KEYS:
        if any(_having(curves, name, value) for value in (condition, condition.split(",")[0])):
            return name, _having_any(curves, name, condition)
    if equals:
        near = difflib.get_close_matches(key, keys, n=1)
        hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(keys)}"
        raise InputError(f'"{condition}": unknown key "{key}"; {hint}')
    raise InputError(f'no curve is called "{condition}"; there are {_values(curves, "label")}')


def _having_any(curves: Sequence[Curve], key: str, values: str) -> set[Curve]:
    # A label may hold commas itself.
    alternatives = [values] if _having(curves, key, values) else values.split(",")
    found: set[Curve] = set()
    for value in alternatives:
        matches = _having(curves, key, value)
        if not matches:
            raise InputError(f'no curve has {key} "{value}"; there are {_values(curves, key)}')
        found |= matches
    return found


def _having(curves: Sequence[Curve], key: str, typed: str) -> set[Curve]:
    """The curves with exactly this value, or else those that differ only in how it is spelt."""
    values = {curve: _properties(curve).get(key, "") for curve in curves}
    exact = {curve for curve, value in values.items() if value == typed}
    return exact or {curve for curve, value in values.items() if _same(key, value, typed)}


def _same(key: str, value: Any, typed: str) -> bool:
    if isinstance(value, str):
        return _spelling(key, value) == _spelling(key, typed)
    numbers = value if isinstance(value, tuple) else (value,)
    try:
        given = [float(number) for number in typed.split("/")]
    except ValueError:
        return False
    return len(given) == len(numbers) and all(map(math.isclose, given, numbers))


def _spelling(key: str, text: str) -> str:
    text = text.strip().casefold()
    if key != "modulation":
        return text
    return re.sub("^4qam$", "qpsk", re.sub("[-_ ]", "", text))


def _properties(curve: Curve) -> dict[str, Any]:
    parameters = re.findall(r"(\w+)=([-+.\de]+)", curve.settings["code_parameters"])
    return {
        **{name: float(value) for name, value in parameters},
        **curve.settings,
        "file": curve.path.name,
        "listed": int(curve["listed"].any()),
    }


def _values(curves: Sequence[Curve], key: str) -> str:
    found = (_properties(curve).get(key) for curve in curves)
    values = list(dict.fromkeys(f'"{value}"' for value in found if value is not None))
    return ", ".join(values[:_MOST_LISTED]) + (", ..." if len(values) > _MOST_LISTED else "")
