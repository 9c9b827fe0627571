"""A program written against commit 9e605c9, whose results tests/promises/9e605c9 holds."""

import numpy as np

import leafmosaic as lm


class Stripes(lm.Sampler):
    period: float

    def sample(self, size, rng, *, labels=False):
        phase = np.arange(size[0]) / self.period + rng.random()
        return {"image": np.broadcast_to((phase % 1 < 0.5)[:, None], size)}


def digest(array):
    """Its type and shape, and two numbers that any pixel moves but rounding does not."""
    values = np.nan_to_num(np.asarray(array, float)).ravel()
    length = np.linalg.norm(values)
    weights = np.cos(np.arange(values.size) ** 2 % 1009)
    return [str(array.dtype), *array.shape, length, 10 + values @ weights / (length or 1)]


def drawn(model, size=40, **keys):
    arrays = lm.sample(model, size, count=2, rng=7, **keys)
    return [digest(array) for array in (arrays if isinstance(arrays, tuple) else [arrays])]


def shapes(model):
    table = lm.sample_geometry(model, 40, count=2, rng=7)
    return {column: digest(table[column].to_numpy()) for column in table}


def measured(found):
    return {
        "quantities": {name: [e.value, e.error, e.low, e.high] for name, e in found.items()},
        "curves": dict.fromkeys(found.curves),
        "theory": dict.fromkeys(found.theory),
        "tests": dict.fromkeys(found.tests),
        "notes": isinstance(found.notes, list | tuple),
    }


def fitted():
    images = lm.sample("voronoi", 128, count=6, intensity=0.02, rng=0)
    fit = lm.fit_texture(images, models=["poisson_line", "voronoi"], rounds=1, rng=0)
    of_best = ("model", "parameters", "blur", "noise", "error", "p_value", "fits")
    of_read = ("images", "pixels", "masked_pixels", "skipped_files", "encodings", "values_as_light")
    return {
        "best": {name: getattr(fit.best, name) for name in of_best},
        "estimates": dict.fromkeys(fit.best.estimates),
        "command": fit.best.command("--out", "x.npy").startswith("leafmosaic generate model="),
        "read": {name: getattr(fit.read, name) for name in of_read},
        "verdict": [fit.fits, fit.objection, len(fit.rivals), [one.model for one in fit.ranking]],
    }


def cascades(size):
    return lm.sample("cascade", size, count=3, dimensions=len(size), outer=8, rng=1)


CELLS = ("checkerboard", "delaunay", "hexagonal", "johnson_mehl", "poisson_line", "voronoi")
SHAPED = (*CELLS, "bombing", "dead_leaves", "matern", "neyman_scott", "triangular")
PREDICTED = (*SHAPED, "additive", "brownian", "cascade", "gaussian", "gaussian_process")

CALLS = {
    **{f"labels of {model}": lambda m=model: drawn(m, labels=True) for model in SHAPED},
    **{f"geometry of {model}": lambda m=model: shapes(m) for model in SHAPED},
    **{f"theory of {model}": lambda m=model: lm.predict(m, 64) for model in PREDICTED},
    "nested leaves": lambda: drawn("nested_leaves", maps=["labels", "parts", "depth"]),
    "nested colours": lambda: drawn("nested_leaves", colours="builtin"),
    "listed colours": lambda: drawn("dead_leaves", r_max=9, colours=[[255, 0, 0], [0, 9, 255]]),
    "polygons": lambda: drawn("dead_leaves", (24, 56), shape="polygon", sides=5, r_max=20),
    "blurred cells": lambda: drawn("voronoi", blur=1, noise_length=2),
    "own model": lambda: drawn(Stripes, period=8),
    "data set": lambda: [
        digest(array) for array in lm.Dataset("dead_leaves", 32, 9, seed=1, maps=["depth"])[7]
    ],
    "images": lambda: measured(
        lm.measure_images(lm.sample("gaussian", 96, count=3, rng=1), derivative={"scales": [1, 2]})
    ),
    "label maps": lambda: measured(
        lm.measure_labels(lm.sample("bombing", 96, count=3, labels=True, rng=1)[1])
    ),
    "points": lambda: measured(
        lm.measure_points(lm.sample_geometry("matern", 64, count=2, rng=1), window=(0, 64, 0, 64))
    ),
    "signals": lambda: measured(lm.measure_signals(cascades([256]))),
    "volumes": lambda: measured(lm.measure_volumes(cascades([16, 16, 16]))),
    "fit": fitted,
}
