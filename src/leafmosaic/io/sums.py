"""The sums of a shard's batches, on their way from a measure step to the fits."""

from pathlib import Path

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.batches import OneSample
from leafmosaic.io import stored


def save(path: Path, parts: list[Sums]) -> None:
    """Histograms are mostly zeros. Stacked and narrowed, they are quick to compress."""
    if isinstance(parts, OneSample):
        cut = {"blocks": parts.blocks, "grid": parts.grid, "groups": parts.groups}
        stored.save(path, {"parts": parts, "cut": cut}, compression=1)
        return
    layouts = [{key: (own.shape, own.dtype.str) for key, own in part.items()} for part in parts]
    if any(layout != layouts[0] for layout in layouts) or not layouts[0]:
        stored.save(path, {"parts": parts}, compression=1)
        return
    stacks = {key: _narrowed(np.stack([part[key] for part in parts])) for key in parts[0]}
    kinds = {key: kind for key, (_, kind) in layouts[0].items()}
    stored.save(path, {"stacks": stacks, "kinds": kinds}, compression=1)


def load(path: Path) -> list[Sums]:
    """What `save` stored, or the "parts" of a summary."""
    content = stored.load(path)
    if "cut" in content:
        return OneSample(*content["parts"], **content["cut"])
    if "parts" in content:
        return content["parts"]
    stacks = {key: own.astype(content["kinds"][key]) for key, own in content["stacks"].items()}
    count = len(next(iter(stacks.values())))
    return [{key: stack[k, ...] for key, stack in stacks.items()} for k in range(count)]


def _narrowed(values: Array) -> Array:
    if values.dtype.kind != "i" or values.min(initial=0) < 0:
        return values
    return values.astype(np.min_scalar_type(values.max(initial=0)))
