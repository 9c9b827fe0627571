"""Lee's Table 1 and Figs. 4 and 6, on labelled images whose answers are known."""

import numpy as np
import pytest

from leafmosaic.measure.classes import ClassCounts
from leafmosaic.measure.derivative import GroupDerivative
from leafmosaic.numerics.batches import Batches
from leafmosaic.papers.item import Ensemble
from leafmosaic.papers.lee.fig04 import Segmentations
from leafmosaic.papers.lee.fig06 import Categories
from leafmosaic.papers.lee.table1 import Frequencies

CLASSES = {
    "sky": ["sky"],
    "$tarmac^": ["road", "road_marking"],
    "kerb": ["road", "road_border"],
    "people": [],
}


@pytest.fixture
def labelled(rng):
    """White noise for sky above, a ramp for road below, and strips that belong to neither."""
    labels = np.repeat([1, 0, 2, 3, 4], [40, 5, 35, 5, 11])[:, None].repeat(128, axis=1)
    groups = np.array([0, 3, 4, 0, 0])[labels]
    samples = []
    for _ in range(10):
        image = np.choose(labels, [99, rng.normal(size=labels.shape), np.arange(128) / 8, 50, -50])
        samples.append({"image": image, "labels": labels, "groups": groups})
    statistics = {
        "class_counts": ClassCounts(),
        "group_derivative": GroupDerivative(domain="values", scales=(1, 2, 4, 8, 16)),
    }
    classes = [{"name": name, "categories": own} for name, own in CLASSES.items()]
    measured = {name: Batches.measure(statistic, samples) for name, statistic in statistics.items()}
    return Ensemble(None, (), 10, measured, samples[:2], {"classes": classes, "images": "$_"})


def test_categories_that_labels_merge_share_a_row_and_test_no_claim(labelled):
    item = Frequencies(printed={"sky": 1, "road": 2, "road_marking": 3, "road_border": 4})
    result = item.fit({"labelled": labelled})
    table, findings = result["table"], result["findings"]
    row = table["category"].index("3 + 4 + 5")
    assert (table["printed"][row], table["value"][row]) == (9, 50)
    assert findings["lee.table1.sky"].estimate.value == 50
    assert findings["lee.table1.road"].estimate is None
    assert "no such class" in findings["lee.table1.car"].note
    assert np.isnan(table["value"][-1])


def test_each_group_has_the_spectrum_of_its_own_pixels(labelled):
    item = Categories(fit_range=(2, 16), fewest=200, limit=8, bins=41)
    result = item.fit({"labelled": labelled})
    findings = result["findings"]
    assert findings["lee.fig6.spectrum.sky"].estimate.value == pytest.approx(0, abs=0.15)
    assert findings["lee.fig6.spectrum.road"].estimate.value == pytest.approx(4)
    assert "N = 2 to 8" in findings["lee.fig6.spectrum.sky"].note
    assert findings["lee.fig6.spectrum.vegetation"].estimate is None
    assert [text.get_text() for text in item.plot(result).axes[0].texts] == ["Too few samples"]


def test_figure_4_shows_the_images_or_says_how_to_get_them(labelled):
    item = Segmentations()
    figure = item.plot(item.fit({"labelled": labelled}))
    figure.draw_without_rendering()
    assert [len(axes.images) for axes in figure.axes] == [1, 1, 1, 1]
    assert not item.fit({"labelled": labelled})["placeholder"]
    labelled.samples = []
    assert item.fit({"labelled": labelled})["placeholder"]
    (axes,) = item.plot(item.fit({"labelled": labelled})).axes
    assert "data.labelled=" in axes.texts[0].get_text()
