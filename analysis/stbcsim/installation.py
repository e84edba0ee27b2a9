"""Finds what is compiled. Meson writes down where it is, as analysis/parts.txt.in lays out."""

from __future__ import annotations

import os
from importlib import resources
from pathlib import Path

from .errors import NotInstalledError

WHOLE_INSTALL = (
    "install all of stbcsim, with `pip install .` at the top of its repository or with its git URL"
)
PACKAGES = (
    "On Debian or Ubuntu: apt-get install pkg-config libopenmpi-dev openmpi-bin libhdf5-dev "
    "zlib1g-dev libconfig-dev; with conda: conda install -c conda-forge c-compiler pkg-config "
    "openmpi hdf5 zlib libconfig"
)


def locate(part: str, inside: str = "") -> Path:
    """The "library", the "program", or a file inside the "headers"."""
    named = os.environ.get("STBCSIM_PARTS")
    folder = Path(named).parent if named else resources.files(__package__)
    listing = Path(named) if named else folder / "parts.txt"
    if not listing.is_file():
        raise NotInstalledError(
            f"this installation only reads and draws results. To simulate and decode, "
            f"{WHOLE_INSTALL}; or, in a built checkout, use build/stbcsim-python"
        )
    parts = dict(line.split("=", 1) for line in os.fsdecode(listing.read_bytes()).splitlines())
    if not parts[part]:
        raise NotInstalledError(
            f"stbcsim was built without its simulator, for lack of {parts['missing']}. {PACKAGES}. "
            "Then install stbcsim again, with pip's --force-reinstall --no-deps --no-cache-dir"
        )
    # Relative to the package, so that an installation can be moved.
    relative = os.path.relpath(os.path.join(parts[part], inside), parts["package"])
    path = Path(os.path.abspath(str(folder / relative)))
    if not path.exists():
        raise NotInstalledError(f"{path} is missing: build everything, or {WHOLE_INSTALL}")
    return path
