"""The README's walk-through runs as printed, and the manual's links lead somewhere."""

import re
import subprocess

import pytest
from conftest import PROGRAM, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_readme_campaign(stbcsim):
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    campaign, commands = re.search(r"```cfg\n(.*?)```\s*```sh\n(.*?)```", text, re.DOTALL).groups()
    stbcsim.campaign(campaign, "mine.cfg")
    (stbcsim.folder / "build").symlink_to(PROGRAM.parent)
    subprocess.run(["sh", "-ec", commands], cwd=stbcsim.folder, check=True, timeout=600)

    rows = stbcsim.rows("mine.h5")
    assert {row["status"] for row in rows} == {"precision"}
    assert {row["estimator"] for row in rows} == {"monte-carlo", "rare-event"}
    assert (stbcsim.folder / "mine.pdf").read_bytes().startswith(b"%PDF")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
