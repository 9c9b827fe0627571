"""The sides, area and perimeter of a tessellation's cells, and how many meet at a vertex."""

from typing import Annotated, ClassVar

import numpy as np
from pydantic import Field

from leafmosaic.arrays import Sample, Sums
from leafmosaic.measure.base import Statistic


class Census(Statistic):
    """Sums over the cells of an exact graph that are centred far enough inside to be whole."""

    needs_labels: ClassVar[bool] = True

    margin: Annotated[float, Field(ge=0, lt=0.5)]
    """The share of each side of the window, at both ends, in which cells are not counted."""

    def measure(self, sample: Sample) -> Sums:
        counted = (np.abs(sample["places"] - 0.5) < 0.5 - self.margin).all(axis=1)
        ends = sample["segments"].astype(float).view(complex)
        sides = counted[sample["pairs"]].sum(axis=1)
        _, meeting = np.unique(ends.round(6), return_counts=True)
        meeting = meeting[meeting > 1]  # the others are where the window cuts an edge
        sums = {
            "cells": counted.sum(),
            "sides": sides.sum(),
            "area": sample["areas"][counted].sum(),
            "perimeter": sides @ np.abs(ends[:, 1] - ends[:, 0]),
            "vertices": len(meeting),
            "meeting": meeting.sum(),
        }
        return {key: np.array(value) for key, value in sums.items()}
