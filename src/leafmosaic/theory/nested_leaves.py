"""Exact expectations of nested leaves, before the camera."""

from collections.abc import Mapping
from typing import Any

from leafmosaic._shared.arrays import Array, Size
from leafmosaic.theory.dead_leaves import p_same


def same_object(model: Any, distance: Any) -> Array:
    """The chance that two points lie on one object: that of dead leaves."""
    return p_same(distance, model.layout.long_radii(), model.layout.shape)


def predict(model: Any, size: Size, statistics: Mapping[str, Any]) -> dict[str, float]:
    """What a sweep draws beside its measurements."""
    lags = statistics["same_label"].lags if "same_label" in statistics else ()
    return {f"p_same_{lag}": float(same_object(model, lag)) for lag in lags if lag < max(size)}
