"""The whole workflow at the quick scale."""

import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image
from running import leafmosaic, rows, rules_run, written

from leafmosaic.papers import claims, index
from leafmosaic.resources import ROOT

pytestmark = pytest.mark.xdist_group("quick run")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("quick") / "my <results>"


@pytest.fixture(scope="module")
def table(folder):
    done = leafmosaic("reproduce", "scale=quick", "--out", folder)
    table = {row["id"]: row for row in rows(folder / "claims.csv")}
    differing = sum(row["verdict"] == "differs" for row in table.values())
    assert str(folder / "report.html") in done.stdout and f" {differing} differs" in done.stdout
    assert "Steps" in done.stderr
    return table


def test_every_figure_and_table_is_made(folder, table):
    for name, item in index.items().items():
        picture = np.asarray(Image.open(folder / f"figures/{name}.png").convert("L"))
        assert min(picture.shape) > 200 and picture.std() > 10, name
        assert (folder / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF"), name
        if item.get("table"):
            assert len(rows(folder / f"tables/{name}.csv")) > 1, name


def test_every_claim_has_a_row_with_an_interval_and_a_verdict(table):
    defined = [
        key for item in index.items().values() for key in claims.expand(item.get("claims", {}))
    ]
    assert list(table) == defined
    for row in table.values():
        assert tuple(row) == claims.COLUMNS and row["verdict"] in claims.VERDICTS
        assert row["verdict"] == "reproduced" or row["note"], row["id"]
        if row["verdict"] != "needs-data":
            assert float(row["low"]) <= float(row["value"]) <= float(row["high"]), row["id"]


def test_the_printed_numbers_are_the_papers(table, shared_data):
    listed = shared_data.parent / "claims.csv"
    if not listed.exists():
        pytest.skip("there is no claims.csv beside LEAFMOSAIC_DATA")
    for row in rows(listed):
        assert float(table[row["id"]]["printed"]) == float(row["printed"]), row["id"]


def test_the_numbers_are_those_of_the_reference(folder, table):
    assert leafmosaic("check", folder).stdout.startswith("All claims agree")


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.attributes, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return [value for key, value in self.attributes if key == name]


def test_the_report_stands_alone_and_opens_with_the_differences(folder, table):
    page = Page((folder / "report.html").read_text("utf-8"))
    assert [source[:15] for source in page.values("src")] == ["data:image/png;"] * len(
        index.items()
    )
    assert set(page.values("href")) <= {"data:,", *(f"#{name}" for name in page.values("id"))}
    opening = page.text.partition(index.papers()["lee"]["citation"])[0]
    for key, row in table.items():
        assert bool(re.search(rf"· {re.escape(key)}\s", opening)) == (row["verdict"] == "differs")
        assert row["quantity"] in page.text
    assert "stored summaries" in page.text and "van Hateren" in page.text


def test_a_second_run_does_nothing_whoever_starts_it(folder, table):
    before = written(folder)
    leafmosaic("reproduce", "lee/fig09", "scale=quick", "--out", folder)
    words = ["--cores", "2", "--config", 'overrides=["scale=quick"]', f"out={folder}"]
    command = [sys.executable, "-m", "snakemake", *words]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert "Nothing to be done" in done.stderr
    assert rules_run(folder, before) == {}


def test_snakemakes_own_report_has_the_captions(folder, table, tmp_path):
    report = tmp_path / "snakemake.html"
    leafmosaic("reproduce", "scale=quick", "--out", folder, "--", "--report", report)
    assert " ".join(index.items()["lee/fig05"]["caption"].split()[:4]) in report.read_text("utf-8")
