"""The report and a sweep's page in headless Chromium, each alone in a folder."""

import base64
import os
import shlex
import shutil
import time

import numpy as np
import pytest
from PIL import Image
from running import leafmosaic, rows
from selenium import webdriver
from selenium.webdriver.support.ui import Select

DRIVER = shutil.which("chromedriver")
FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync"""

pytestmark = pytest.mark.skipif(not DRIVER, reason="chromedriver is not on PATH")


@pytest.fixture
def browse(tmp_path):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or ""
    for flag in FLAGS.split() + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.add_experimental_option("prefs", {"download.default_directory": str(tmp_path)})
    with webdriver.Chrome(options, webdriver.ChromeService(DRIVER)) as driver:

        def browse(page, width=1280, *, scripts=True):
            screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
            driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
            driver.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
            driver.get(tmp_path.joinpath(shutil.copy(page, tmp_path)).as_uri())
            return driver

        yield browse


def find(driver, selector):
    return driver.find_element("css selector", selector)


def click(driver, selector):
    element = find(driver, selector)
    driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
    element.click()


def is_in_view(driver, selector):
    script = """const box = document.querySelector(arguments[0]).getBoundingClientRect();
        return box.height > 0 && box.top > -1 && box.top < innerHeight"""
    return driver.execute_script(script, selector)


def shown_rows(driver):
    script = "return [...document.querySelectorAll('.filtered tbody tr')]"
    return driver.execute_script(f"{script}.filter(r => r.checkVisibility()).map(r => r.id)")


def saved(path):
    for _ in range(300):
        if path.exists() and path.stat().st_size:
            return path.read_bytes()
        time.sleep(0.1)


@pytest.mark.parametrize("scripts", [True, False])
def test_a_reader_goes_from_a_conclusion_to_its_figure_and_claims(quick_run, browse, scripts):
    page = browse(quick_run / "report.html", scripts=scripts)
    assert is_in_view(page, ".models img")
    for paper in ("lee", "schachter", "ahuja", "chainais"):
        assert is_in_view(page, f'.verdicts a[href^="#{paper}."]')
    click(page, '.verdicts a[href="#lee.cubic_law"]')
    assert is_in_view(page, '[id="lee.cubic_law"] img') and is_in_view(page, "nav")
    claim = find(page, '[id="lee.cubic_law"] .evidence a').get_dom_attribute("href")
    click(page, '[id="lee.cubic_law"] .evidence a')
    assert is_in_view(page, f'tr[id="{claim[1:]}"]')
    click(page, 'nav a[href="#figures"]')
    click(page, '.index a[href="#schachter/fig04"]')
    assert is_in_view(page, '[id="schachter/fig04"] img')
    assert page.execute_script("return [...document.images].every(i => i.naturalWidth > 100)")
    assert page.execute_script("return performance.getEntriesByType('resource').length") == 0


def test_search_and_filters_show_the_right_claims(quick_run, browse):
    page, claims = browse(quick_run / "report.html"), rows(quick_run / "claims.csv")
    Select(find(page, "[name=verdict]")).select_by_value("differs")
    Select(find(page, "[name=kind]")).select_by_value("number")
    chosen = [r["id"] for r in claims if (r["verdict"], r["kind"]) == ("differs", "number")]
    assert shown_rows(page) == chosen != []
    find(page, "[name=text]").send_keys(chosen[0].upper())
    assert chosen[0] in shown_rows(page) and len(shown_rows(page)) < len(chosen)


def test_numbers_are_saved_from_the_page_alone(quick_run, browse, tmp_path):
    page = browse(quick_run / "report.html")
    click(page, 'a[download="lee-fig02.csv"]')
    assert saved(tmp_path / "lee-fig02.csv") == (quick_run / "figures/lee/fig02.csv").read_bytes()


def test_it_suits_a_phone_and_prints(quick_run, browse):
    page = browse(quick_run / "report.html", 360)
    page.execute_script("document.querySelectorAll('details').forEach(d => d.open = true)")
    assert page.execute_script("return document.documentElement.scrollWidth") <= 360
    # Not print_page, which gives up after 10 s on a busy machine.
    printing = browse(quick_run / "report.html").execute_cdp_cmd("Page.printToPDF", {})
    printed = base64.b64decode(printing["data"])
    assert printed.count(b"/Subtype /Image") >= len(list(quick_run.glob("figures/*/*.png")))


def test_a_sweeps_page_keeps_a_users_text_as_text(browse, tmp_path, rng):
    names = ["<img src=x onerror=document.title=1>.png", "it's $(mine) & more.png"]
    for name in names:
        Image.fromarray(rng.integers(256, size=(8, 8, 3), dtype=np.uint8)).save(tmp_path / name)
    words = [f"model.colours={','.join(names)}", "size=16", "count=4", "statistics=contrast"]
    leafmosaic("sweep", *words, "--out", "first", cwd=tmp_path)
    page = browse(tmp_path / "first/sweep.html")
    Select(find(page, "[name=quantity]")).select_by_value("variance")
    assert page.title == "leafmosaic sweep" and len(shown_rows(page)) == 2
    assert all(name in find(page, "#numbers").text for name in names)
    leafmosaic(*shlex.split(find(page, "code").text)[1:], "--out", "again", cwd=tmp_path)
    assert rows(tmp_path / "again/sweep.csv") == rows(tmp_path / "first/sweep.csv")
