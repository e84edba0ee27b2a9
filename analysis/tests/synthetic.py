"""Results files with chosen numbers, written by h5py in the documented layout."""

import shutil
import subprocess
import zlib
from pathlib import Path

import h5py
import numpy as np
import pytest
import stbcsim

ANALYSIS = Path(__file__).resolve().parents[1]
ALAMOUTI = np.array(
    [[[1, 0], [0, 1]], [[1j, 0], [0, -1j]], [[0, 1], [-1, 0]], [[0, 1j], [1j, 0]]], dtype=complex
)
VBLAST = np.array([[[1], [0]], [[1j], [0]], [[0], [1]], [[0], [1j]]], dtype=complex)
HOSTILE_LABELS = [
    "_first $x$ & 50% #1",
    r"$\broken{ \$ ^~",
    '=1+1, "quoted"',
    "[a/b] <é> |ρ| --",
    "two\nlines",
]
# "shadowing" stands for a setting of a later release.
CHANNEL_KEYS = (
    *("tx_correlation", "rx_correlation", "csi_error", "doppler", "tx_gain_db", "pilots"),
    *("tx_correlation_matrix", "rx_correlation_matrix", "line_of_sight", "shadowing"),
)
SETTINGS = {
    "code": "liu",
    "code_parameters": "",
    "modulation": "qpsk",
    "rx_antennas": 2,
    "decoder": "fast",
    "estimator": "monte-carlo",
    "channel_model": "rayleigh",
    "k_factor_db": 0.0,
    "tx_correlation": 0.0,
    "rx_correlation": 0.0,
    "csi_error": 0.0,
    "doppler": 0.0,
    "stop_frame_errors": 200,
    "stop_precision": 0.0,
}


def vblast(antennas):
    return np.kron(np.eye(antennas), [[1], [1j]])[:, :, None]


def square_qam(levels):
    amplitudes = np.empty(levels)
    for level in range(levels):
        amplitudes[level ^ (level >> 1)] = 2 * level + 1 - levels
    return (amplitudes[:, None] + 1j * amplitudes[None, :]).ravel()


def describe_channel(settings):
    words = [settings["channel_model"]]
    if words == ["rician"]:
        words.append(f"k_factor_db={settings['k_factor_db']}")
    for key in CHANNEL_KEYS:
        value = np.asarray(settings.get(key, 0))
        if value.ndim == 2:
            words.append(f"{key}=#{zlib.crc32(value.tobytes()):08x}")
        elif value.any():
            words.append(f"{key}={'/'.join(map(str, value.flat))}")
    return " ".join(words)


def curve(ber=(1e-1, 1e-2, 1e-4), *, weights=VBLAST, constellation=None, columns=(), **settings):
    """Points at 0, 2, 4, ... dB, with intervals of a factor 1.25. A BER of 0 has the limit 1e-7."""
    ber = np.array(ber, dtype=float)
    settings.setdefault("tx_gain_db", [0.0] * weights.shape[1])
    snr_db = 2.0 * np.arange(ber.size)
    values = {
        "snr_db": snr_db,
        "ebn0_db": snr_db - 6,
        "frames": np.where(np.isnan(ber), 0, 10**7).astype(np.uint64),
        "frame_errors": np.where(ber > 0, 200, 0).astype(np.uint64),
        "caveat": [""] * ber.size,
        "channel": [describe_channel({**SETTINGS, **settings})] * ber.size,
        "nodes_per_frame": 100 / (1 + snr_db),
        "union_ber": np.full(ber.size, np.nan),
        "listed": np.ones(ber.size, dtype=np.uint64),
        "estimator": ["monte-carlo"] * ber.size,
        "status": np.where(ber > 0, "frame_errors", np.where(ber == 0, "max_frames", "pending")),
    }
    for name, rate in (("ber", ber), ("ser", 2 * ber), ("fer", 4 * ber)):
        values[name], values[f"{name}_low"] = rate, rate / 1.25
        values[f"{name}_high"] = np.where(rate == 0, 1e-7, rate * 1.25)
    return {
        "settings": {**SETTINGS, "own_label": int("label" in settings), **settings},
        "datasets": {
            **values,
            **dict(columns),
            "weights": weights,
            "constellation": square_qam(2) if constellation is None else constellation,
        },
    }


def write(path, *curves):
    with h5py.File(path, "w") as file:
        file.attrs.update(format="stbcsim-results", format_version=1)
        groups = file.create_group("curves")
        for index, content in enumerate(curves):
            # Named so that HDF5's alphabetical order is the wrong one.
            group = groups.create_group(str(999 - index))
            group.attrs.update({"index": index, "label": f"curve {index}", **content["settings"]})
            for name, values in content["datasets"].items():
                values = np.asarray(values)
                group[name] = np.char.encode(values) if values.dtype.kind == "U" else values
    return path


def load(folder, *curves):
    return stbcsim.read(write(folder / "results.h5", *curves))


def every_kind_of_point(**settings):
    """Counted, counted short of its target, sampled, unreliable, without errors, and pending."""
    columns = {
        "estimator": ["monte-carlo"] * 2 + ["rare-event"] * 2 + ["monte-carlo", "auto"],
        "status": [
            "frame_errors",
            "max_frames",
            "precision",
            "unreliable",
            "max_frames",
            "pending",
        ],
        "union_ber": [np.nan, np.nan, 4e-3, 1e-4, np.nan, np.nan],
    }
    return curve([1e-1, 1e-2, 1e-3, 5e-5, 0, np.nan], columns=columns, **settings)


def has_pgfplots():
    search = ["kpsewhich", "pgfplots.sty"]
    return shutil.which("pdflatex") and subprocess.run(search, capture_output=True).stdout


needs_latex = pytest.mark.skipif(not has_pgfplots(), reason="needs pdflatex and pgfplots")


def compile_latex(folder, body):
    """Gives the log."""
    start = r"\documentclass{article}\usepackage{pgfplots}\pgfplotsset{compat=1.16}\begin{document}"
    (folder / "page.tex").write_text(f"{start}\n{body}\n\\end{{document}}", encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "page.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]
    return (folder / "page.log").read_text(errors="replace")
