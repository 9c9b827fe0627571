"""Sec. 3: a cascade as a product of subcascades, and their depths."""

import math

import numpy as np

from leafmosaic._shared.errors import InputError
from leafmosaic.models.cascade import Cascade
from leafmosaic.papers.chainais import exact, panels
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style


class Subcascades(Item):
    def fit(self, data: Data) -> Result:
        parts: list[Result] = []
        findings = {}
        for name, ensemble in data.items():
            model = ensemble.model
            is_light = isinstance(model, Cascade) and not model.log_contrast
            if not is_light or model.law != "log_poisson" or model.part is None:
                raise InputError(f"ensemble.{name}.model must be a part of a log_poisson cascade")
            inner, outer = model.bands[model.part]
            multiplier, depth = model.theory.parameter, model.depth
            mean = ensemble["log_mean"].ratio("total", "pixels")
            count = (mean - (1 - multiplier) * depth) * (1 / math.log(multiplier))
            claim = f"chainais.sec3.depth.{name.removeprefix('cascade_')}"
            findings[claim] = exact.against_printed(model, count, depth)
            title = f"diameters {inner:g} to {outer:g}, depth {float(count.value):.2f}"
            parts.append({"title": title, "image": ensemble.samples[0]["image"]})
        if len({part["image"].shape for part in parts}) > 1:
            raise InputError(f"the ensembles {', '.join(data)} must have one size")
        whole = {"title": "their product", "image": np.prod([p["image"] for p in parts], axis=0)}
        return {"pictures": [*parts, whole], "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(1, len(result["pictures"]), width=2.6, height=2.8)
        for panel, picture in zip(axes, result["pictures"], strict=True):
            panels.light(panel, picture["image"], picture["title"])
        return figure
