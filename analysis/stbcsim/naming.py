"""Names curves by what tells them apart."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from .curve import Curve

# Describes one aspect of each of some curves, leaving out what they all share.
Aspect = Callable[[Sequence[Curve]], list[str]]

# Each channel setting's name when it is in use, and when it is not.
_IMPAIRMENTS = {
    "tx_correlation": ("Tx correlation {}", "no Tx correlation"),
    "rx_correlation": ("Rx correlation {}", "no Rx correlation"),
    "tx_gain_db": ("Tx gains {} dB", "equal gains"),
    "csi_error": ("CSI error {}", "perfect CSI"),
    "doppler": ("Doppler {}", "no Doppler"),
}


def name_parts(curves: Sequence[Curve]) -> list[tuple[str, ...]]:
    """A distinct name for each curve: the user's label, or else the settings that differ."""
    differences = _describe(curves, _SETTINGS)
    names = [
        (curve.label,) if curve.settings["own_label"] or len(curves) == 1 else parts
        for curve, parts in zip(curves, differences)
    ]
    for aspects in (_SETTINGS, *([aspect] for aspect in _LAST_RESORTS)):
        for clash in _clashes(names):
            for index, parts in zip(clash, _describe([curves[i] for i in clash], aspects)):
                names[index] += parts
    return [name or (curve.label,) for curve, name in zip(curves, names)]


def modulation_name(name: str) -> str:
    if name in ("bpsk", "qpsk"):
        return name.upper()
    match = re.fullmatch(r"(\d+)(qam|psk)", name)
    return f"{match[1]}-{match[2].upper()}" if match else name


def _clashes(names: Sequence[tuple[str, ...]]) -> list[list[int]]:
    holders = defaultdict(list)
    for index, name in enumerate(names):
        holders[name].append(index)
    return [indices for indices in holders.values() if len(indices) > 1]


def _describe(curves: Sequence[Curve], aspects: Sequence[Aspect]) -> list[tuple[str, ...]]:
    return [tuple(filter(None, parts)) for parts in zip(*(aspect(curves) for aspect in aspects))]


def _if_different(describe: Callable[[Curve], str]) -> Aspect:
    def aspect(curves: Sequence[Curve]) -> list[str]:
        texts = [describe(curve) for curve in curves]
        return texts if len(set(texts)) > 1 else [""] * len(texts)

    return aspect


def _code(curves: Sequence[Curve]) -> list[str]:
    names = _if_different(lambda curve: curve.settings["code"])(curves)
    parameters = _if_different(lambda curve: curve.settings["code_parameters"])(curves)
    return [
        f"{name} {values}".strip() or (curve.settings["code"] if any(parameters) else "")
        for curve, name, values in zip(curves, names, parameters)
    ]


def _fading(curve: Curve) -> str:
    model = str(curve.settings["channel_model"]).title()
    return f"{model} K = {curve.settings['k_factor_db']:g} dB" if model == "Rician" else model


def _impairment(curve: Curve, key: str) -> str:
    if key not in _IMPAIRMENTS:
        return f"{key} {curve.impairments[key]}" if key in curve.impairments else ""
    value = curve.settings[key]
    values = value if isinstance(value, tuple) else (value,)
    text = "/".join(f"{number:.10g}" for number in values)
    return _IMPAIRMENTS[key][0].format(text) if any(values) else ""


def _channel(curves: Sequence[Curve]) -> list[str]:
    others = {key for curve in curves for key in curve.impairments} - {*_IMPAIRMENTS, "k_factor_db"}
    keys = [*_IMPAIRMENTS, *sorted(others)]
    varied = [key for key in keys if len({_impairment(curve, key) for curve in curves}) > 1]
    unimpaired = "unimpaired" if varied else ""
    if len(varied) == 1 and varied[0] in _IMPAIRMENTS:
        unimpaired = _IMPAIRMENTS[varied[0]][1]
    return [
        ", ".join(filter(None, [fading, *(_impairment(curve, key) for key in varied)]))
        or unimpaired
        for curve, fading in zip(curves, _if_different(_fading)(curves))
    ]


def _decoder(curve: Curve) -> str:
    name = str(curve.settings["decoder"])
    return name.upper() if name in ("zf", "mmse") else name


_SETTINGS: tuple[Aspect, ...] = (
    _code,
    _if_different(lambda curve: modulation_name(curve.settings["modulation"])),
    _if_different(lambda curve: f"{curve.settings['rx_antennas']} Rx"),
    _if_different(_decoder),
    _channel,
)
_LAST_RESORTS: tuple[Aspect, ...] = (
    _if_different(lambda curve: curve.settings["estimator"]),
    _if_different(lambda curve: curve.path.stem),
    _if_different(lambda curve: str(curve.path)),
    _if_different(lambda curve: curve.label),
    lambda curves: [f"#{number + 1}" for number in range(len(curves))],
)
