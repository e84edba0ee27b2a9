"""Finds the curves that differ in one setting alone, to draw them against it."""

from __future__ import annotations

import difflib
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .curve import Curve, Flags
from .errors import InputError
from .naming import fade_length, setting_names

Point = tuple[Curve, int]  # a curve, and a place among those of its points that are shown

# Attributes that tell how a curve was run or stored, or that follow from its code.
_INCIDENTAL = re.compile(
    "index|label|own_label|fingerprint|stream|revision|min_ber|stop_.*|time_slots|symbols"
)
# What changes along with a setting.
_DEPENDENTS = {
    "code": ("code_parameters", "tx_antennas"),
    "decoder": ("list_size",),
    "channel_model": ("k_factor_db", "line_of_sight"),
    "profile": ("delay_spread", "delays", "powers_db"),
}
_ALIASES = {
    "rx": "rx_antennas",
    "K": "list_size",
    "model": "channel_model",
    "channel": "channel_model",
}
# Settings that a file holds also for curves to which they mean nothing.
_APPLIES: dict[str, Callable[[Curve], bool]] = {
    "k_factor_db": lambda curve: curve.settings["channel_model"] == "rician",
    "pilots": lambda curve: curve.settings["pilots"] > 0,
    "list_size": lambda curve: curve.settings["decoder"] == "k-best",
    "tx_correlation": lambda curve: "tx_correlation_matrix" not in curve.settings,
    "rx_correlation": lambda curve: "rx_correlation_matrix" not in curve.settings,
}


@dataclass(frozen=True)
class Line:
    """The points of one family of curves at one SNR, in the order of `x`."""

    family: Curve  # the first of them, without the setting
    level: str  # as "SNR 20 dB"
    points: Sequence[Point]
    x: Sequence[float]


class Sweep:
    """`ticks` names the values at 0, 1, 2, ... of a setting that is not a number."""

    def __init__(self, curves: Sequence[Curve], typed: str) -> None:
        self.name = _resolve(curves, typed)
        having = [curve for curve in curves if self.name in _settings(curve)]
        for curve in curves:
            if curve not in having:
                warnings.warn(f'"{curve.label}" is left out: it sets no {self.name}', stacklevel=1)
        values = [_settings(curve)[self.name] for curve in having]
        self.ticks: tuple[str, ...] = ()
        if not all(isinstance(value, (int, float)) for value in values):
            names = setting_names(having, self.name)
            self.ticks = tuple(dict.fromkeys(names))
            values = [self.ticks.index(name) for name in names]
        self._x: dict[Curve, float] = dict(zip(having, values))

    def lines(self, shown: Callable[[Curve], Flags]) -> list[Line]:
        families = _grouped(list(self._x), self._identity)
        apart = (lambda c: bool(c["listed"].any()), lambda c: c.path, self._own_label)
        for key in apart:
            families = [part for each in families for part in self._split(each, key)]
        families = [part for each in families for part in self._split(each, self._repeats())]
        if all(len(family) == 1 for family in families):
            warnings.warn(f"no two curves differ in {self.name} alone", stacklevel=1)
        return [line for family in families for line in self._lines(family, shown)]

    def _without(self, curve: Curve) -> Curve:
        """The curve as if it had no such setting, which then cannot enter its name."""
        gone = (self.name, *_DEPENDENTS.get(self.name, ()))
        words = re.compile(rf"(^| )({'|'.join(gone)})=\S*")
        settings = {
            key: (type(value)() if key in gone else value) for key, value in curve.settings.items()
        }
        settings["code_parameters"] = words.sub("", settings["code_parameters"]).strip()
        channel = np.array([words.sub("", each) for each in curve["channel"]])
        names = [] if "modulation" in gone else setting_names([curve], "modulation")
        label = self._own_label(curve) or ", ".join(filter(None, (settings["code"], *names)))
        columns = {**curve.columns, "channel": channel}
        return replace(curve, label=label, settings=settings, columns=columns)

    def _own_label(self, curve: Curve) -> str:
        """The user's label, less the word that the campaign added for the setting."""
        if not curve.settings["own_label"]:
            return ""
        starts = (f"{self.name}=", *(f"{a}=" for a, name in _ALIASES.items() if name == self.name))
        first, *words = curve.label.split(" ")
        value = curve.settings.get(self.name)
        return " ".join([first, *(w for w in words if w != value and not w.startswith(starts))])

    def _identity(self, curve: Curve) -> Hashable:
        """What all the curves of a family share. A setting that is absent counts as 0."""
        in_code = self.name == "code" or self.name in curve.code_parameters
        settings = self._without(curve).settings
        return (
            frozenset(
                (key, value)
                for key, value in settings.items()
                if not _INCIDENTAL.fullmatch(key)
                and (np.any(value) if isinstance(value, tuple) else value)
                and _APPLIES.get(key, bool)(curve)
            ),
            in_code or curve.weights.tobytes(),
            self.name == "modulation" or curve.constellation.tobytes(),
        )

    def _split(self, family: list[Curve], key: Callable[[Curve], Hashable]) -> list[list[Curve]]:
        """Two curves at one value belong to different sweeps."""
        is_one_sweep = len({self._x[curve] for curve in family}) == len(family)
        return [family] if is_one_sweep else _grouped(family, key)

    def _repeats(self) -> Callable[[Curve], int]:
        seen: Counter[float] = Counter()

        def count(curve: Curve) -> int:
            seen[self._x[curve]] += 1
            return seen[self._x[curve]]

        return count

    def _lines(self, family: list[Curve], shown: Callable[[Curve], Flags]) -> Iterator[Line]:
        first = self._without(family[0])
        if len({self._own_label(curve) for curve in family}) > 1:
            plain = replace(family[0], settings={**family[0].settings, "own_label": 0})
            first = self._without(plain)
        column, word = _common_level(family)
        by_level: dict[float, list[Point]] = defaultdict(list)
        for curve in sorted(family, key=self._x.__getitem__):
            for place, level in enumerate(curve[column][shown(curve)].round(5)):
                by_level[level].append((curve, place))
        for level, points in sorted(by_level.items()):
            yield Line(first, f"{word} {level:g} dB", points, [self._x[c] for c, _ in points])


def _settings(curve: Curve) -> dict[str, Any]:
    """All that a curve can be drawn against."""
    own = {
        key: value
        for key, value in curve.settings.items()
        if not _INCIDENTAL.fullmatch(key) and _APPLIES.get(key, bool)(curve)
    }
    del own["code_parameters"]
    if "coherence" in own:
        own["coherence"] = fade_length(curve)
    return {**own, **curve.code_parameters}


def _resolve(curves: Sequence[Curve], typed: str) -> str:
    values = defaultdict(set)
    for curve in curves:
        for name, value in _settings(curve).items():
            values[name].add(value)
    last = typed.rpartition(".")[2]  # as in --set channel.doppler=...
    spelt = last.lower().replace("-", "_")
    for name in (last, _ALIASES.get(spelt, spelt), *(n for n in values if n.lower() == spelt)):
        if name in values:
            return name
    swept = ["snr", "ebn0", *(name for name in values if len(values[name]) > 1)]
    near = difflib.get_close_matches(spelt, swept, n=1, cutoff=0.75)
    hint = f"did you mean {near[0]}?" if near else f"x can be {', '.join(swept)}"
    raise InputError(f'no curve sets "{typed}"; {hint}')


def _grouped(curves: Sequence[Curve], key: Callable[[Curve], Hashable]) -> list[list[Curve]]:
    groups = defaultdict(list)
    for curve in curves:
        groups[key(curve)].append(curve)
    return list(groups.values())


def _common_level(family: Sequence[Curve]) -> tuple[str, str]:
    """SNR or Eb/N0: the one that the curves share, or else the one that looks typed."""

    def untidiness(choice: tuple[str, str]) -> tuple[int, int]:
        levels = np.unique(np.concatenate([curve[choice[0]] for curve in family]).round(5))
        return levels.size, int(np.count_nonzero(levels != levels.round(2)))

    return min((("snr_db", "SNR"), ("ebn0_db", "Eb/N0")), key=untidiness)
