"""Pieces of the models whose grains hide each other: dead leaves and bombs."""

import math

import numpy as np

from leafmosaic._shared.arrays import Array
from leafmosaic.geometry.fragments import Sensor
from leafmosaic.models.pieces.base import Painter, Piece
from leafmosaic.models.pieces.plane import Plane, Process


class OpaquePainter(Painter):
    """Labels up to the number of pixels are for the pieces' own grains, and the rest are shared."""

    def _lay_out(self, process: Process, scale: int, margin: int, rng: np.random.Generator) -> None:
        self._plane = Plane(process, self.grid, scale, margin, rng)
        self.highest_label = math.prod(self.grid.size) + 1 + self._plane.highest_number

    def _expose(self, piece: Piece, sensor: Sensor, rng: np.random.Generator) -> Array:
        """Paint the sensor. Return the number of the shared grain of each label, or else -1."""
        process, numbers = self._plane.process, [np.array([-1])]
        for grains, places, shared in self._plane.front_to_back(piece, sensor.screen, rng):
            for fragments in sensor.screen.paint(grains, process.shape):
                values, shown = process.values(rng, fragments.grains), places[fragments.columns]
                which = np.flatnonzero(shown >= 0)
                values[:, which] = shared.values[:, shown[which]]
                shown[which] = shared.numbers[shown[which]]
                sensor.add(fragments, values)
                if sensor.labels.size:
                    numbers.append(shown)
        return np.concatenate(numbers)

    def _renamed(self, piece: Piece, labels: Array, numbers: Array) -> Array:
        """The sensor's labels, as they are known in the whole image. The ground stays 0."""
        seen = np.zeros(len(numbers), bool)
        seen[labels] = True
        seen[0] = False
        before = piece.top * self.grid.size[1] + piece.left * piece.size[0]
        names = np.where(
            numbers < 0, before + seen.cumsum(), math.prod(self.grid.size) + 1 + numbers
        )
        names[0] = 0
        return names[labels]
