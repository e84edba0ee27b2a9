"""Names curves by what tells them apart."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from .curve import ML_DECODERS, Curve
from .text import GREEK

# Describes one aspect of each of some curves, leaving out what they all share.
Aspect = Callable[[Sequence[Curve]], list[str]]

# Each channel setting's name when it is in use, and when it is not.
_IMPAIRMENTS = {
    "tx_correlation": ("Tx correlation {}", "no Tx correlation"),
    "rx_correlation": ("Rx correlation {}", "no Rx correlation"),
    "tx_gain_db": ("Tx gains {} dB", "equal gains"),
    "csi_error": ("CSI error {}", "perfect CSI"),
    "doppler": ("Doppler {}", "no Doppler"),
    "pilots": ("{} pilots", "perfect CSI"),
    "tx_correlation_matrix": ("Tx correlation {}", "no Tx correlation"),
    "rx_correlation_matrix": ("Rx correlation {}", "no Rx correlation"),
    "line_of_sight": ("line of sight {}", "all-ones line of sight"),
}
_AXIS_LABELS = {
    **{key: key.title() for key in ("code", "modulation", "decoder")},
    "channel_model": "Channel",
    "rx_antennas": "Receive antennas",
    "tx_antennas": "Transmit antennas",
    "k_factor_db": "Rician factor $K$ (dB)",
    "tx_correlation": "Transmit correlation",
    "rx_correlation": "Receive correlation",
    "tx_gain_db": "Transmit gains",
    "csi_error": "Variance of the CSI error",
    "doppler": "Normalised Doppler frequency $f_d T$",
    "pilots": "Pilot slots",
    "coherence": "Channel uses per fade",
    "list_size": "List size $K$",
}
ESTIMATORS = {"monte-carlo": "Monte Carlo", "rare-event": "importance sampling"}


def name_parts(curves: Sequence[Curve]) -> list[tuple[str, ...]]:
    """A distinct name for each curve: the user's label, or else the settings that differ."""
    differences = _describe(curves, _SETTINGS)
    names = [
        (_label(curve),) if curve.settings["own_label"] or len(curves) == 1 else parts
        for curve, parts in zip(curves, differences)
    ]
    for aspects in (_SETTINGS, *([aspect] for aspect in _LAST_RESORTS)):
        for clash in _clashes(names):
            for index, parts in zip(clash, _describe([curves[i] for i in clash], aspects)):
                names[index] += parts
    return [name or (curve.label,) for curve, name in zip(curves, names)]


def axis_label(key: str) -> str:
    """Of a setting or a code's parameter, with mathematics between dollar signs."""
    letter = re.fullmatch(r"([A-Za-z]+)_?(\d*)", key)
    if letter and "\\" + letter[1] in GREEK.values():
        return f"$\\{letter[1]}_{{{letter[2]}}}$" if letter[2] else f"$\\{letter[1]}$"
    return _AXIS_LABELS.get(key, key)


def setting_names(curves: Sequence[Curve], key: str) -> list[str]:
    """What one setting of each curve is called, where it stands alone."""
    if key == "decoder":
        return _decoder_names(curves)
    if key == "coherence":
        return [str(fade_length(curve)) for curve in curves]
    if key in _IMPAIRMENTS:
        return [_impairment(curve, key) or _IMPAIRMENTS[key][1] for curve in curves]
    describe = {
        "code": lambda curve: "{code} {code_parameters}".format_map(curve.settings).strip(),
        "modulation": _modulation,
        "channel_model": _fading,
        "estimator": _estimator,
    }.get(key, lambda curve: str(curve.settings[key]))
    return [describe(curve) for curve in curves]


def fade_length(curve: Curve) -> int | str:
    """In channel uses, or "block". A coherence of 0 stands for one codeword."""
    length: int | str = curve.settings["coherence"] or curve.weights.shape[2]
    return length


def _label(curve: Curve) -> str:
    """In a label that the campaign made, the decoder and the estimator get their legend's words."""
    if curve.settings["own_label"]:
        return curve.label
    decoder, estimator = curve.settings["decoder"], curve.settings["estimator"]
    words = {decoder: "ML" if decoder in ML_DECODERS else decoder.upper()}
    words[estimator] = _estimator(curve)
    code, *others = curve.label.split(" ")
    return " ".join([code, *(words.get(word, word) for word in others)])


def _modulation(curve: Curve) -> str:
    name = str(curve.settings["modulation"])
    if name in ("bpsk", "qpsk"):
        return name.upper()
    match = re.fullmatch(r"(\d+)(qam|a?psk|pam|hex)", name)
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
    model = str(curve.settings["channel_model"]).title().replace("Awgn", "AWGN")
    return f"{model} K = {curve.settings['k_factor_db']:g} dB" if model == "Rician" else model


def _impairment(curve: Curve, key: str) -> str:
    """Empty where it is not in use."""
    if key not in curve.impairments:
        return ""
    text = "/".join(map(_short_number, curve.impairments[key].split("/")))
    return _IMPAIRMENTS[key][0].format(text) if key in _IMPAIRMENTS else f"{key} {text}"


def _short_number(text: str) -> str:
    try:
        return f"{float(text):.10g}"
    except ValueError:
        return text


def _channel(curves: Sequence[Curve]) -> list[str]:
    others = {key for curve in curves for key in curve.impairments} - {*_IMPAIRMENTS, "k_factor_db"}
    keys = [*_IMPAIRMENTS, *sorted(others)]
    varied = [key for key in keys if len({_impairment(curve, key) for curve in curves}) > 1]
    absences = {_IMPAIRMENTS[key][1] if key in _IMPAIRMENTS else "unimpaired" for key in varied}
    unimpaired = "unimpaired" if len(absences) > 1 else "".join(absences)
    return [
        ", ".join(filter(None, [fading, *(_impairment(curve, key) for key in varied)]))
        or unimpaired
        for curve, fading in zip(curves, _if_different(_fading)(curves))
    ]


def _decoder(curve: Curve) -> str:
    name = str(curve.settings["decoder"])
    if name == "k-best":
        return f"K-best (K = {curve.settings['list_size']})"
    return f"ML ({name})" if name in ML_DECODERS else name.upper()


def _decoders(curves: Sequence[Curve]) -> list[str]:
    names = _decoder_names(curves)
    return names if len(set(names)) > 1 else [""] * len(names)


def _decoder_names(curves: Sequence[Curve]) -> list[str]:
    """The ML decoders all decide alike, so one is named only beside another."""
    names = [_decoder(curve) for curve in curves]
    several = len({name for name in names if name.startswith("ML ")}) > 1
    return [name if several or not name.startswith("ML ") else "ML" for name in names]


def _outer_code(curve: Curve) -> str:
    if not curve.coded:
        return "uncoded"
    family = {"alist": "LDPC", "wifi": "802.11n"}.get(name := curve.settings["outer_code"])
    return f"{family or name.upper()} ({curve.settings['k']}, {curve.settings['n']})"


def _of_coded(key: str, text: str) -> Aspect:
    """A setting that uncoded curves lack, where the coded ones differ in it."""

    def aspect(curves: Sequence[Curve]) -> list[str]:
        varies = len({curve.settings[key] for curve in curves if curve.coded}) > 1
        return [text.format(c.settings[key]) if varies and c.coded else "" for c in curves]

    return aspect


def _estimator(curve: Curve) -> str:
    return ESTIMATORS.get(curve.settings["estimator"]) or str(curve.settings["estimator"])


_SETTINGS: tuple[Aspect, ...] = (
    _code,
    _if_different(_modulation),
    _if_different(lambda curve: f"{curve.settings['rx_antennas']} Rx"),
    _decoders,
    _channel,
    _if_different(_outer_code),
    _of_coded("algorithm", "{}"),
    _of_coded("schedule", "{}"),
    _of_coded("iterations", "{} iterations"),
    _of_coded("llr_clip", "LLRs within ±{:g}"),
)
_LAST_RESORTS: tuple[Aspect, ...] = (
    _if_different(_estimator),
    _if_different(lambda curve: curve.path.stem),
    _if_different(lambda curve: str(curve.path)),
    _if_different(lambda curve: curve.label),
    lambda curves: [f"#{number + 1}" for number in range(len(curves))],
)
