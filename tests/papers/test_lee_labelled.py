"""Lee's Table 1 and Figs. 4 and 6, on labelled images whose answers are known."""

import numpy as np
import pytest

from leafmosaic._shared.batches import Batches
from leafmosaic.papers.item import Ensemble
from leafmosaic.papers.lee.fig04 import Segmentations
from leafmosaic.papers.lee.fig06 import Categories
from leafmosaic.papers.lee.scene_kinds import bent_exponent
from leafmosaic.papers.lee.table1 import Frequencies
from leafmosaic.plot import style
from leafmosaic.statistics.classes import ClassCounts
from leafmosaic.statistics.derivative import Derivative, GroupDerivative
from leafmosaic.statistics.scenes import ClassPlaces, InnerDerivative

SCALES = (1, 2, 4, 8, 16)
PRINTED = {"vegetation": 1.8, "man_made": 2.3, "sky": 1.0, "road": 1.4}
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
        "group_derivative": GroupDerivative(domain="values", scales=SCALES),
        "inner_derivative": InnerDerivative(domain="values", scales=SCALES, margin=1),
        "class_places": ClassPlaces(grid=(12, 2)),
    }
    classes = [{"name": name, "categories": own} for name, own in CLASSES.items()]
    measured = {name: Batches.measure(statistic, samples) for name, statistic in statistics.items()}
    about = {"classes": classes, "images": "$_", "reduction": 1}
    return Ensemble(None, (), 10, measured, samples[:2], about)


def figure_6(labelled, rng):
    statistic = Derivative(domain="values", scales=SCALES, alpha_scale=2, fit_range=(1, 8))
    noise = Batches.measure(statistic, [{"image": rng.normal(size=(64, 64))} for _ in range(4)])
    leaves = Ensemble(None, (), 4, {"derivative": noise})
    item = Categories(fit_range=(2, 16), fewest=200, limit=8, bins=41, exponents=PRINTED)
    data = {"labelled": labelled, "plain_leaves": leaves, "cluttered_leaves": leaves}
    return item, item.fit(data)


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


def test_each_group_has_the_spectrum_of_its_own_pixels(labelled, rng):
    item, result = figure_6(labelled, rng)
    findings = result["findings"]
    assert findings["lee.fig6.spectrum.sky"].estimate.value == pytest.approx(0, abs=0.15)
    assert findings["lee.fig6.spectrum.road"].estimate.value == pytest.approx(4)
    assert "N = 2 to 8" in findings["lee.fig6.spectrum.sky"].note
    assert findings["lee.fig6.spectrum.vegetation"].estimate is None
    assert [text.get_text() for text in item.plot(result).axes[0].texts] == ["Too few samples"]


def test_reduced_images_are_fitted_at_the_papers_scales_only(labelled, rng):
    labelled.about["reduction"] = 8
    result = figure_6(labelled, rng)[1]
    road = result["findings"]["lee.fig6.exponent.road"]
    assert road.estimate.value == pytest.approx(4 - PRINTED["road"])
    assert "N = 8 to 16" in road.note
    assert list(result["panels"][3]["curves"])[:2] == ["N = 8", "N = 16"]


@pytest.mark.parametrize("printed", PRINTED.values())
def test_a_bent_spectrum_has_the_printed_exponent_only_over_all_the_papers_scales(printed):
    assert bent_exponent(printed, [2, 4, 8, 16]) == pytest.approx(printed, abs=0.02)
    assert abs(bent_exponent(printed, [8, 16]) - 2) < abs(printed - 2) / 2


def test_light_that_spills_over_a_border_is_left_out():
    groups = np.repeat([1, 3], 8)[None].repeat(16, axis=0)
    sample = {"image": np.repeat([0, 0.5, 1], [8, 1, 7])[None].repeat(16, axis=0), "groups": groups}
    whole = GroupDerivative(domain="values", scales=(1,)).measure(sample)["moments"][2, 0]
    inner = InnerDerivative(domain="values", scales=(1,), margin=1).measure(sample)["moments"][2, 0]
    assert (whole[2], inner[2], inner[0]) == (16 * 0.25, 0, 16 * 6)


def test_figure_4_shows_where_classes_lie_and_the_images_if_it_has_them(labelled):
    item = Segmentations()
    figure = item.plot(item.fit({"labelled": labelled}))
    figure.draw_without_rendering()
    assert [len(axes.images) for axes in figure.axes] == [1, 1, 1, 1, 0, 1]
    labelled.samples = []
    result = item.fit({"labelled": labelled})
    assert result["shares"][:3, 5].tolist() == [5 / 8, 0, 3 / 8]
    assert result["commonest"][:, 0].tolist() == [1] * 5 + [0] + [2] * 4 + [3, 4]
    with style.applied():
        assert "stored counts" in item.plot(result).axes[0].get_title("left")
