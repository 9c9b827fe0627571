"""The law of a shape's size."""

import math
from dataclasses import dataclass, replace

import numpy as np

from leafmosaic._shared.arrays import Array


def _log_integral(power: float, low: float, high: float) -> float:
    """log of the integral of r^(power - 1) from low to high, without overflow."""
    span = math.log(high / low)
    if abs(power * span) < 1e-12:
        return power * math.log(low) + math.log(span)
    heavier_end = high if power > 0 else low
    return power * math.log(heavier_end) + math.log(-math.expm1(-abs(power) * span) / abs(power))


@dataclass(frozen=True)
class PowerLaw:
    """Density proportional to r^-exponent on [low, high]. With low == high the size is fixed."""

    low: float
    high: float
    exponent: float

    def moment(self, order: float) -> float:
        """E r^order."""
        if self.low == self.high:
            return self.low**order
        power = 1 - self.exponent
        return math.exp(
            _log_integral(power + order, self.low, self.high)
            - _log_integral(power, self.low, self.high)
        )

    def weighted(self, order: float) -> "PowerLaw":
        """The law with density proportional to r^order times this one's."""
        return replace(self, exponent=self.exponent - order)

    def between(self, low: float, high: float) -> tuple["PowerLaw", float]:
        """The law given low <= r < high, and the probability of that."""
        if self.low == self.high:
            return self, float(low <= self.low < high)
        low, high, power = max(low, self.low), min(high, self.high), 1 - self.exponent
        if low >= high:
            return self, 0.0
        share = _log_integral(power, low, high) - _log_integral(power, self.low, self.high)
        return PowerLaw(low, high, self.exponent), math.exp(share)

    def quantile(self, u: Array) -> Array:
        """Turn uniform numbers into sizes. 0 gives the end of the range with most of the mass."""
        power, span = 1 - self.exponent, math.log(self.high / self.low)
        if abs(power * span) < 1e-7:
            return self.low * np.exp(u * span)
        tail = 1 + u * math.expm1(-abs(power) * span)
        if power == -2:  # the cubic law, at a third of the cost of a general power
            return self.low / np.sqrt(tail)
        return (self.high if power > 0 else self.low) * tail ** (1 / power)
