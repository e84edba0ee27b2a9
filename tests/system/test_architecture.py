"""The source keeps to docs/architecture.md, and the manual has every setting."""

import re

import pytest
from conftest import ROOT


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


ORDER = re.findall(r"^\| `src/(\w+)` \|", read("docs/architecture.md"), re.MULTILINE)
SETTINGS = re.findall(r'^    \{"(\w+)",', read("src/link/table.c"), re.MULTILINE)
OWNERS = {"libconfig.h": "campaign", "hdf5.h": "store", "mpi.h": "cluster", "iconv.h": "notation"}


def includes(folder):
    for source in (ROOT / "src" / folder).glob("*.[ch]"):
        for header in re.findall(r'^\s*#\s*include ["<](.*)[">]', read(source), re.MULTILINE):
            yield source.name, header


def test_every_folder_is_listed():
    assert sorted(ORDER) == sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir())


@pytest.mark.parametrize("folder", ORDER)
def test_includes_point_up(folder):
    later = {"..", *ORDER[ORDER.index(folder) + 1 :]}
    for source, header in includes(folder):
        assert header.split("/")[0] not in later, f"{source} includes {header}"
        assert OWNERS.get(header, folder) == folder, f"{source} includes {header}"


def test_the_whole_table_of_settings_is_seen():
    assert len(SETTINGS) == read("src/link/table.c").count("STBC_SETTING_") > 0


@pytest.mark.parametrize("name", SETTINGS)
def test_the_manual_has_the_setting(name):
    assert re.search(rf"^\|[^|]*`{name}`", read("docs/campaign-file.md"), re.MULTILINE)
    assert re.search(rf"`(channel_)?{name}`", read("docs/results-format.md"))
