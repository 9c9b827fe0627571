import numpy as np
import pytest

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.parameters import from_spec
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.io import stored, sums
from leafmosaic.io.datasets import summaries
from leafmosaic.io.tables import read_csv
from leafmosaic.papers.beyond import rivals
from leafmosaic.papers.beyond.denoising import Denoising
from leafmosaic.papers.beyond.ingredients import Ingredients
from leafmosaic.papers.beyond.unseen import Unseen
from leafmosaic.papers.item import Ensemble
from leafmosaic.statistics.crops import Crops, score, vector

TASK = {"side": 4, "noise": 0.1}
SMALL = {"r_min": 12, "r_max": 40}
WORLDS = {rivals.NESTED: "nested_leaves", rivals.FLAT: "flat_leaves"}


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
    result = item.fit(data)
    findings = result["findings"]
    assert result["table"]["from"] == ["stored result at the defaults"] * 2 + ["this run"] * 2
    (kept, *_) = read_csv(rivals.FOLDER / "denoising.csv")
    assert findings["beyond.stored_denoising.grey"].estimate.low == pytest.approx(
        float(kept["low"])
    )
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


def statistic(name):
    return from_spec(rivals.manifest()["statistics"][name])


def stored_photographs(name):
    return Batches(statistic(name), sums.load(summaries.path("natural", name)), 48)


def test_the_rivals_are_scored_on_no_image_of_their_fit():
    names = stored.read_json(summaries.manifest_path("natural"))["about"]["images"]
    every = stored_photographs("crops")
    left = rivals.unseen(every, names)
    assert left.samples == len(names) - len(rivals.manifest()["fitted_to"]) == 24
    assert all(a is b for a, b in zip(left.parts, every.parts[1::2], strict=True))
    assert rivals.unseen(every, [f"other {name}" for name in names]).samples == 48


@pytest.mark.parametrize("rival", WORLDS)
def test_the_stored_sums_and_the_world_are_of_the_stored_keys(rival):
    keys = rivals.manifest()["fits"][rival]["keys"]
    assert catalog.defaults("worlds", WORLDS[rival])["models"] == [{"name": "nested_leaves"} | keys]
    model, rng = catalog.model("nested_leaves", keys), np.random.default_rng(0)
    fresh = Batches.measure(statistic("crops"), (model.sample((256, 256), rng) for _ in range(12)))
    kept, found = rivals.measured(rival, "crops", fresh), fresh.estimate(vector)
    assert score(found.value, vector(kept.total), found.error) < 2


def test_every_free_key_of_the_flat_leaves_acts_on_them_and_no_other_does():
    keys, free = rivals.manifest()["fits"][rivals.FLAT]["keys"], read_yaml(CONFIG / "flat_fit.yaml")
    whole = catalog.model("nested_leaves", keys | {"r_min": 2})

    def image(**changes):
        model = catalog.model("nested_leaves", dict(whole) | changes)
        return model.sample((24, 24), np.random.default_rng(0))["image"]

    floats = {key: value for key, value in whole if isinstance(value, float)}
    moved = {key: 0.6 * value or 0.3 for key, value in floats.items()}
    acting = {key for key in floats if not np.array_equal(image(**{key: moved[key]}), image())}
    assert acting == set(free["keys"])


def contest(photographed, batches=slice(None)):
    """The findings if the photographs are a rival's own images."""
    names = {"crops": photographed, "crop_pairs": rivals.NESTED}
    own = {k: rivals.measured(v, k, stored_photographs(k)).parts[batches] for k, v in names.items()}
    measured = {k: Batches(statistic(k), parts, len(parts)) for k, parts in own.items()}
    count = len(own["crops"])
    natural = Ensemble(None, (), count, measured, about={"images": list(map(str, range(count)))})
    item = Unseen(splits=20, share=0.95)
    return item.fit({"natural": natural, "few_leaves": natural, "gaussian": natural})["findings"]


@pytest.mark.parametrize(("photographed", "sign"), [(rivals.NESTED, 1), (rivals.FLAT, -1)])
def test_the_contest_is_won_by_the_model_that_made_the_photographs(photographed, sign):
    findings = contest(photographed, slice(8))
    for kind in ("statistics", "trends"):
        lead, excess = (findings[f"beyond.unseen.{k}.{kind}"].estimate for k in ("parts", "alike"))
        assert sign * lead.value > lead.margin
        assert sign * excess.value < 0
    assert sign * (findings["beyond.unseen.near.statistics"].estimate.value - 1) < 0


def test_too_few_photographs_leave_the_contest_open():
    findings = contest(rivals.NESTED, slice(3))
    assert {finding.estimate for finding in findings.values()} == {None}
    assert "4 batches" in findings["beyond.unseen.parts.trends"].note
