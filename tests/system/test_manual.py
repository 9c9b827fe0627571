"""Every `sh` block of the README and the docs runs in order, in an empty folder for each page."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from running import rows

import leafmosaic
from leafmosaic._shared.resources import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```sh\n(.*?)^```", re.MULTILINE | re.DOTALL)
RUN_BY_CI = re.compile(r"^(make|source) .*", re.MULTILINE)


def commands(page):
    return RUN_BY_CI.sub("", "".join(BLOCK.findall(page.read_text("utf-8")))).strip()


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda p: p.stem)
def test_the_commands_of_a_page_run_in_order(page, tmp_path):
    (tmp_path / "my_photographs").mkdir()
    pictures = leafmosaic.sample("nested_leaves", 288, count=4, colours="builtin", rng=0)
    for name, picture in zip(
        ["photo", *(f"my_photographs/{k}" for k in "abc")], pictures, strict=True
    ):
        Image.fromarray(np.uint8(255 * picture)).save(tmp_path / f"{name}.jpg")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": path}, "text": True}
    done = subprocess.run(["bash", "-exc", commands(page)], capture_output=True, **options)
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr[-3000:]


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_readme_gives_the_conclusions_of_the_reference():
    table = re.findall(r"^\| (\w+) \| (.*) \|$", PAGES[0].read_text("utf-8"), re.MULTILINE)
    given = [(verdict, text) for verdict, text in table if verdict.islower()]
    reference = rows(ROOT / "results/reference/paper/conclusions.csv")
    assert given == [(row["verdict"], row["statement"]) for row in reference]
