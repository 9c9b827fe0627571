"""The whole workflow at the quick scale."""

from html.parser import HTMLParser

import numpy as np
import pytest
from docutils.core import publish_doctree
from PIL import Image
from running import leafmosaic, rows, rules_run, snakemake, written

from leafmosaic._shared.resources import ROOT
from leafmosaic.papers import claims, conclusions, index
from leafmosaic.pipeline.binding import as_rst

pytestmark = pytest.mark.xdist_group("quick run")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("quick") / "my <results>"


@pytest.fixture(scope="module")
def table(folder):
    done = leafmosaic("reproduce", "scale=quick", "--out", folder)
    table = {row["id"]: row for row in rows(folder / "claims.csv")}
    claimed = [row for row in table.values() if row["kind"] not in ("identity", "ours")]
    differing = sum(r["verdict"] == "differs" and "by chance, as" not in r["note"] for r in claimed)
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


def test_a_reference_that_a_released_commit_wrote_still_agrees(folder, table):
    released = ROOT / "tests/promises/9e605c9"
    assert "All claims agree" in leafmosaic("check", folder, "--reference", released).stdout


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


def test_the_report_stands_alone_with_an_anchor_for_everything(folder, table):
    text = (folder / "report.html").read_text("utf-8")
    page, judged = Page(text), rows(folder / "conclusions.csv")
    assert len(text.encode()) < 6e6 and all(s.startswith("data:") for s in page.values("src"))
    anchors = page.values("id")
    assert len(anchors) == len(set(anchors))
    assert set(anchors) >= {*table, *index.items(), *(row["id"] for row in judged)}
    for link in page.values("href"):
        assert link.startswith("data:") or link[1:] in anchors or (folder / link).is_file(), link
    assert all(row["statement"] in page.text for row in judged)
    assert page.text.count("at 10 of 10 seeds") == len(judged)
    assert "stored summaries" in page.text and "van Hateren" in page.text


def test_a_verdict_has_a_test_that_controls_fail_or_that_a_true_world_passes(folder, table):
    judged = rows(folder / "conclusions.csv")
    assert [row["id"] for row in judged] == list(conclusions.defined())
    for row in judged:
        own = [table[key] for key in row["claims"].split()]
        if row["verdict"] in ("holds", "partly"):
            passed = [c for c in own if c["verdict"] == "reproduced"]
            assert any(not c["also_passed_by"] and c["kind"] != "identity" for c in passed), row
        if row["verdict"] in ("partly", "fails"):
            assert any(c["verdict"] == "differs" and c["passed_when_true"] for c in own), row


def test_a_second_run_does_nothing_whoever_starts_it(folder, table):
    before = written(folder)
    leafmosaic("reproduce", "lee/fig09", "scale=quick", "--out", folder)
    words = ["--config", 'overrides=["scale=quick"]', f"out={folder}"]
    assert "Nothing to be done" in snakemake(*words, cwd=ROOT).stderr
    assert rules_run(folder, before) == {}


def test_snakemakes_own_report_has_the_captions(folder, table, tmp_path):
    report = tmp_path / "snakemake.html"
    leafmosaic("reproduce", "scale=quick", "--out", folder, "--", "--report", report)
    text = report.read_text("utf-8")
    assert " ".join(index.items()["lee/fig05"]["caption"].split()[:4]) in text
    assert "System Message" not in text


@pytest.mark.parametrize("text", ["|D| over N", "*a* `b` c_ [1]_ \\d", "- 1/f²::", "A. <b>&"])
def test_a_caption_stays_text_in_snakemakes_report(text):
    assert publish_doctree(as_rst(text)).astext() == text
