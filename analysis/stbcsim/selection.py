"""Chooses curves by conditions such as "code=liu,djabba"."""

from __future__ import annotations

import cmath
import difflib
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import filterfalse
from typing import Any

import numpy as np

from .curve import ML_DECODERS, Curve, Flags, as_curves
from .errors import InputError

# What a condition without a key is compared with.
_NAME_KEYS = ("label", "code", "modulation", "decoder", "estimator", "channel_model")
# Conditions on these keep points, not curves.
_LEVELS = ("snr_db", "ebn0_db")
_MOST_LISTED = 20


def select(
    curves: Curve | Iterable[Curve], *conditions: str, exclude: Sequence[str] = ()
) -> list[Curve]:
    """The curves that meet the conditions and none of `exclude`, in their old order.

    A condition is KEY=VALUE[,VALUE...], or just a label or a name such as "16qam". Conditions on
    one key are alternatives; those on different keys must all hold. One that no curve meets is
    taken for a typing error. "snr_db=20" and "ebn0_db=8" choose points instead.
    """
    curves = as_curves(curves)
    wanted: dict[str, set[Curve]] = defaultdict(set)
    for condition in filterfalse(_is_level, conditions):
        key, matches = _match(curves, condition)
        wanted[key] |= matches
    unwanted = {c for each in filterfalse(_is_level, exclude) for c in _match(curves, each)[1]}
    meeting = set(curves).intersection(*wanted.values()) - unwanted
    kept = [curve for curve in curves if curve in meeting]
    levels, other_levels = list(filter(_is_level, conditions)), list(filter(_is_level, exclude))
    if kept and levels:
        kept = _keep_points(kept, _at_levels(kept, levels))
    if kept and other_levels:
        kept = _keep_points(kept, [~points for points in _at_levels(kept, other_levels)])
    if not kept:
        raise InputError("no curve meets all the conditions at once")
    return kept


def current(curves: Curve | Iterable[Curve]) -> list[Curve]:
    """Only the curves and points that the campaign lists which ran last on their file."""
    curves = as_curves(curves)
    kept = _keep_points(curves, [curve["listed"] > 0 for curve in curves])
    if not kept:
        raise InputError("the campaign no longer lists any of these curves")
    return kept


def _keep_points(curves: Sequence[Curve], points: Sequence[Flags]) -> list[Curve]:
    return [curve.where(flags) for curve, flags in zip(curves, points) if flags.any()]


def _is_level(condition: str) -> bool:
    return "=" in condition and condition.partition("=")[0].strip().lower() in _LEVELS


def _at_levels(curves: Sequence[Curve], conditions: Sequence[str]) -> list[Flags]:
    """For each curve, the points at any of these SNRs."""
    found = [np.zeros(curve["snr_db"].size, dtype=bool) for curve in curves]
    for condition in conditions:
        key, _, values = condition.lower().replace(" ", "").partition("=")
        for value in values.split(","):
            # To the last digit that the message below prints.
            near = [np.abs(curve[key] - _number(value)) < 1e-4 for curve in curves]
            if not any(flags.any() for flags in near):
                there = np.unique(np.concatenate([curve[key] for curve in curves]).round(4))
                listing = _listing([f"{level:.10g}" for level in there])
                raise InputError(f'no point has {key} "{value}"; there are {listing}')
            found = [old | new for old, new in zip(found, near)]
    return found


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
    if key == "decoder" and _spelling(key, typed) == "ml":
        return value in ML_DECODERS
    if isinstance(value, str):
        return _spelling(key, value) == _spelling(key, typed)
    numbers = np.ravel(value)
    given = [_number(number) for number in typed.split("/")]
    return len(given) == len(numbers) and all(map(cmath.isclose, given, numbers))


def _number(text: str) -> float:
    """NaN, which equals nothing, for what is no number."""
    try:
        return float(text)
    except ValueError:
        return math.nan


def _spelling(key: str, text: str) -> str:
    text = text.strip().casefold()
    if key != "modulation":
        return text
    return re.sub("^4qam$", "qpsk", re.sub("[-_ ]", "", text))


def _properties(curve: Curve) -> dict[str, Any]:
    return {
        **curve.code_parameters,
        **curve.settings,
        # A matrix goes by its word in the column `channel`.
        **{
            key: tag
            for key, tag in curve.impairments.items()
            if np.ndim(curve.settings.get(key, 0)) == 2
        },
        "file": curve.path.name,
        "listed": int(curve["listed"].any()),
    }


def _values(curves: Sequence[Curve], key: str) -> str:
    found = (_properties(curve).get(key) for curve in curves)
    return _listing(list(dict.fromkeys(f'"{value}"' for value in found if value is not None)))


def _listing(values: Sequence[str]) -> str:
    return ", ".join(values[:_MOST_LISTED]) + (", ..." if len(values) > _MOST_LISTED else "")
