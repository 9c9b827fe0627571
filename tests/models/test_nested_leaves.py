import numpy as np
import pytest
import scipy
from agreement import assert_agrees, mean_of
from nested_covariance import covariance

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError
from leafmosaic.models.nested import camera, scene
from leafmosaic.models.nested import model as nested
from leafmosaic.theory import nested_leaves as theory

SMALL = {"r_min": 10, "r_max": 30, "part_radii": [10, 4, 1.5, 0.7], "levels": 4}
FLAT = {"camera": False, "supersample": 1, "shading": 0, "concavity": 0}
LIVELY = {"object_step": 0.3, "steps": [0.5, 0.7, 0.9], "cover": 0.8, "twigs": 0.3, "stretch": 8}
LIVELY |= {"upright": 0.6, "gain_spread": 0.1, "part_gain_spread": 0.5, "plain": 0.1, "sky": 1}


def draw(keys, size, count, **options):
    model = catalog.model("nested_leaves", keys)
    return [model.sample(size, np.random.default_rng(k), **options) for k in range(count)]


def stack(samples, key="image"):
    return np.array([sample[key] for sample in samples])


@pytest.mark.parametrize("levels", [3, 4])
def test_the_covariance_is_that_of_theory(levels):
    keys = SMALL | FLAT | LIVELY | {"levels": levels}
    images, model = stack(draw(keys, (128, 128), 90)), catalog.model("nested_leaves", keys)
    for dy, dx in [(0, 0), (0, 1), (1, 0), (2, 2), (0, 5), (5, 0), (12, 0)]:
        products = images[:, dy:, dx:] * images[:, : 128 - dy, : 128 - dx]
        expected = covariance(model, dy, dx)
        assert_agrees(mean_of(products.mean(axis=(1, 2))), expected, precision=0.02, name=(dy, dx))


def test_the_border_is_like_the_centre():
    keys = SMALL | LIVELY | {"shading": 1, "concavity": 0.3, "blur": 0.8, "defocus": 1.5}
    samples = draw(keys | {"far": 0.5}, (24, 24), 300, labels=True)
    images, parts = stack(samples), stack(samples, "parts")
    for turn in range(4):
        image, part = (np.rot90(each, turn, (1, 2)) for each in (images, parts))
        for values in (image, abs(image), abs(np.diff(image, axis=1)), np.diff(part, axis=1) != 0):
            gap = values[:, 0].mean(axis=1) - values[:, 11].mean(axis=1)
            assert_agrees(mean_of(gap), 0, precision=0.04)


def test_one_level_and_no_camera_is_dead_leaves():
    shared = {"r_min": 1.5, "r_max": 12, "exponent": 2.5, "supersample": 2}
    own = {"levels": 1, "aspect": 1, "object_step": 1, "skew": 0, "plain": 0}
    leaves = catalog.model("dead_leaves", shared | {"grey": "gaussian"})
    rng = np.random.default_rng(0)

    def summary(sample):
        step, labels = np.diff(sample["image"]), sample["labels"]
        same = [(labels[lag:] == labels[:-lag]).mean() for lag in (1, 4)]
        return [(sample["image"] ** 2).mean(), abs(step).mean(), (step**2).mean(), *same]

    ours = [summary(s) for s in draw(FLAT | shared | own, (48, 48), 60, labels=True)]
    theirs = [summary(leaves.sample((48, 48), rng, labels=True)) for _ in range(60)]
    assert_agrees(mean_of(ours) - mean_of(theirs), 0, precision=0.05)


def test_objects_and_depth_follow_their_laws():
    samples = draw(SMALL | FLAT | {"levels": 1}, (40, 90), 150, labels=True)
    labels, depths = stack(samples, "labels"), stack(samples, "depth")
    expected = theory.same_object(catalog.model("nested_leaves", SMALL), 6)
    assert_agrees(mean_of((labels[:, 6:] == labels[:, :-6]).mean((1, 2))), expected, precision=0.01)
    assert_agrees(mean_of(depths.mean((1, 2))), 1, precision=0.04)
    assert_agrees(mean_of((depths > 2).mean((1, 2))), np.exp(-2), precision=0.02)


@pytest.mark.parametrize("colours", [None, "builtin"])
@pytest.mark.parametrize("level", [1, 3, 5, 9])
def test_maps_nest_and_leave_the_image_alone(colours, level):
    keys = {"colours": colours, "labelled_level": level, "r_min": 8, "r_max": 30}
    (sample,), (plain,) = draw(keys, (70, 33), 1, labels=True), draw(keys, (70, 33), 1)
    image, labels, parts = sample["image"], sample["labels"], sample["parts"]
    assert np.array_equal(image, plain["image"])
    assert (image.dtype, image.shape) == (np.float32, (70, 33, 3) if colours else (70, 33))
    assert not colours or 0 <= image.min() < image.max() <= 1
    assert np.unique(parts).tolist() == list(range(1, parts.max() + 1))
    assert len(set(zip(parts.flat, labels.flat, strict=True))) == parts.max()
    assert (parts.max() > labels.max()) == (level > 1)
    assert (np.diff(sample["depth"].ravel()[np.argsort(labels.ravel())]) >= 0).all()


def test_labels_line_up_with_the_image():
    keys = {"levels": 1, "r_min": 5, "r_max": 9, "blur": 0, "far": 0, "defocus": 2, "noise": 0}
    (sample,) = draw(keys | {"supersample": 1, "shading": 0}, (80, 50), 1, labels=True)
    for axis in (0, 1):
        edges = np.diff(sample["labels"], axis=axis) != 0
        steps = abs(np.diff(sample["image"], axis=axis)) > 1e-6
        assert not steps[~edges].any()
        assert steps[edges].mean() > 0.99  # neighbours may draw the same grey


def test_only_far_objects_are_defocused():
    keys = {"r_min": 8, "r_max": 20, "far": 0.5, "noise": 0, "blur": 0.3}
    (sharp,), (soft,) = (draw(keys | {"defocus": s}, (64, 64), 1, labels=True) for s in (0.01, 1))
    is_far = sharp["depth"] > np.log(2)
    assert np.allclose(sharp["image"][~is_far], soft["image"][~is_far], atol=1e-5)
    assert soft["image"][is_far].std() < sharp["image"][is_far].std()


def test_neither_bands_nor_a_short_tree_change_the_image(monkeypatch):
    keys = {"colours": "builtin", "far": 0.6, "r_min": 20, "r_max": 60}
    (usual,) = draw(keys, (200, 40), 1)
    monkeypatch.setattr(nested, "_BAND", 1000)
    monkeypatch.setattr(scene.Layout, "expected_parts", lambda *_: 0)
    assert np.allclose(draw(keys, (200, 40), 1)[0]["image"], usual["image"], atol=1e-6)


@pytest.mark.parametrize(("sigma", "step"), [(0, 3), (1.0, 2), (2.0, 1)])
def test_the_lens_is_a_gaussian_filter_and_a_block_mean(sigma, step):
    image = np.random.default_rng(0).random((1, 30 * step, 36 * step), np.float32)
    smooth = scipy.ndimage.gaussian_filter(image[0], sigma * step, truncate=3)
    expected = camera.trimmed(smooth.reshape(30, step, 36, step).mean((1, 3)), camera.reach(sigma))
    assert np.allclose(camera.blurred(image, sigma, step)[0], expected, atol=3e-3)


def test_light_levels_off():
    keys = {"steps": [2] * 4, "noise": 0, "plain": 0, "saturation": 0.5}
    assert draw(keys, (64, 64), 1)[0]["image"].max() == pytest.approx(np.log(2), abs=0.01)


def test_a_flat_object_keeps_its_colour():
    keys = {"levels": 1, "shading": 0, "noise": 0, "sky": 0, "colours": [[0.8, 0.5, 0.1]]}
    assert np.allclose(draw(keys, (8, 8), 1)[0]["image"], [0.8, 0.5, 0.1], atol=1e-4)


def test_grey_and_colour_have_their_own_defaults():
    grey, colour = (catalog.model("nested_leaves", {"colours": c}) for c in (None, "builtin"))
    assert grey.steps == tuple(nested.fitted_defaults(colour=False)["steps"]) != colour.steps
    assert catalog.model("nested_leaves", {"colours": "builtin", "blur": 0}).blur == 0


def test_extreme_keys_give_finite_images():
    keys = {"steps": [8] * 4, "gain_spread": 8, "part_gain_spread": 8, "shading": 8, "plain": 1}
    for colours in (None, "builtin"):
        for size in [(1, 1), (20, 30)]:
            assert np.isfinite(stack(draw(keys | {"colours": colours}, size, 3))).all()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"levels": 6}, "needs 6 part_radii and 5 steps"),
        ({"part_radii": [8, 32, 2, 1, 0.5]}, "must fall"),
        ({"r_min": 5000}, "above r_max"),
        ({"part_radii": [128, 32, 8, 2, 0.05]}, "parts is past the limit"),
    ],
)
def test_bad_keys_are_named(keys, message):
    with pytest.raises(InputError, match=message):
        catalog.model("nested_leaves", keys).frame(2048)


def test_long_work_is_announced(monkeypatch, caplog):
    monkeypatch.setattr(scene, "_ANNOUNCED_SECONDS", 0.005)
    draw({}, (64, 64), 1)
    assert not caplog.records
    draw({"twigs": 2, "twig_aspect": 0.01, "stretch": 100, "aspect": 0.01}, (64, 64), 1)
    assert "takes about" in caplog.text and "model.twig_aspect" in caplog.text
