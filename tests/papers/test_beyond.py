import numpy as np
import pytest

from leafmosaic import catalog
from leafmosaic.nesting.statistics import Crops
from leafmosaic.numerics.batches import Batches
from leafmosaic.papers.beyond.denoising import Denoising
from leafmosaic.papers.beyond.ingredients import Ingredients
from leafmosaic.papers.item import Ensemble

TASK = {"side": 4, "noise": 0.1}
SMALL = {"r_min": 12, "r_max": 40}


def ensemble(name, count=0, **keys):
    model, size = catalog.model(name, keys), (48, 48)
    samples = [model.sample(size, np.random.default_rng(k)) for k in range(count)]
    crops = {"crops": Batches.measure(Crops(side=256, most=6), samples)}
    return Ensemble(model, size, count, crops, samples)


def test_denoising_prefers_the_model_that_made_the_photographs_and_says_what_it_lacks():
    item = Denoising(
        grey=TASK, colour=TASK, components=4, patches=4000, test_patches=4000, images=20,
        image_side=32,
    )  # fmt: skip
    colour = ensemble("nested_leaves", 16, colours="builtin", **SMALL)
    data = {
        "natural": Ensemble(None, (), 48),
        "photographs": colour,
        "nested_colour": colour,
        "few_leaves": ensemble("dead_leaves", supersample=1, r_min=0.5, r_max=1),
    }
    findings = item.fit(data)["findings"]
    assert findings["beyond.denoising.grey"].estimate is None
    assert "data.natural" in findings["beyond.denoising.grey"].note
    found = findings["beyond.denoising.colour"]
    assert abs(found.estimate.value) < 0.3
    assert found.controls["dead_leaves"].value > 1


def test_an_ingredient_costs_nothing_unless_it_changes_the_images():
    whole = ensemble("nested_leaves", 12, **SMALL)
    changes = {"nothing": {"labelled_level": 2}, "no_parts": {"levels": 1}}
    result = Ingredients(changes=changes, images=8).fit({"natural": whole, "nested": whole})
    assert result["rises"]["nothing"].value == pytest.approx(0)
    assert result["rises"]["no_parts"].value > 3
