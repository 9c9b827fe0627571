"""What Figs. 6 to 8 share: cells that grow from the points of a lattice."""

from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from leafmosaic._shared.estimate import Estimate
from leafmosaic.geometry.lattices import LATTICES
from leafmosaic.geometry.tessellation import Tessellation
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import cells, style

Span = Annotated[float, Field(ge=2, le=50)]
"""The width of a diagram, in distances between nuclei."""


def upright(name: str, span: float) -> Tessellation:
    """A lattice that repeats at unit distance."""
    lattice = LATTICES[name]
    return lattice.placed((span, span), 1 / lattice.period, 0, np.array([0.25, 0.45]))


class LatticeGrowth(Item):
    lattice: ClassVar[str]
    claim: ClassVar[str]

    span: Span

    def fit(self, data: Data) -> Result:
        tiling = upright(self.lattice, self.span)
        nuclei = np.asarray(tiling.nuclei)
        central = nuclei[np.linalg.norm(nuclei - self.span / 2, axis=1).argmin()]
        distances = np.sort(np.linalg.norm(nuclei - central, axis=1))[1:]
        contacts = Estimate.exact(np.isclose(distances, distances[0]).sum())
        return {
            "nuclei": nuclei,
            "radius": distances[0] / 2,
            "cells": tiling.graph.segments,
            "findings": {self.claim: Finding(contacts)},
        }

    def plot(self, result: Result) -> style.Figure:
        from matplotlib.collections import PatchCollection
        from matplotlib.patches import Circle

        figure, axes = style.panels(1, 3, width=2.8, height=3)
        circles = [Circle(centre, result["radius"]) for centre in result["nuclei"]]
        axes[1].add_collection(PatchCollection(circles, facecolor="0.92", edgecolor="black"))
        cells.edges(axes[2], result["cells"])
        titles = ("(a) Nuclei", "(b) The circles touch", "(c) The contacts have become edges")
        for panel, title in zip(axes, titles, strict=True):
            cells.nuclei(panel, result["nuclei"])
            cells.window(panel, (self.span, self.span), title)
        return figure
