"""The parameters that decide an item's numbers, and how they depart from the defaults."""

from collections.abc import Iterator
from typing import Any

from leafmosaic._shared.streams import GENERIC
from leafmosaic.papers import index
from leafmosaic.pipeline import real_data
from leafmosaic.pipeline.chains import Chains
from leafmosaic.pipeline.config import Config
from leafmosaic.pipeline.plan import digest
from leafmosaic.pipeline.real_data import READERS

_LONGEST_VALUE = 40


def parameters(config: Config, chains: Chains, items: list[str]) -> dict[str, Any]:
    """All that decides the items' numbers, but for the seed."""
    flat: dict[str, Any] = {"scale": config.scale.name, "batches": config.batches}
    for name in items:
        description = index.items()[name]
        flat[name.replace("/", ".")] = _public(config.item(name).spec())
        measure = description.get("measure", {})
        for ensemble in measure | description.get("show", {}):
            flat |= _origin(config, chains, ensemble)
        for statistic in (statistic for names in measure.values() for statistic in names):
            flat[f"measure.{statistic}"] = _public(config.statistic(statistic).spec())
    return dict(sorted(flat.items()))


def _origin(config: Config, chains: Chains, name: str) -> dict[str, Any]:
    """Data sets go by their images' names, so stored summaries equal the images behind them."""
    if name in READERS:
        about = chains.real(config, name, []).spec["about"]
        names = digest(about["images"], about.get("classes"))
        return {f"data.{name}": {"images": len(about["images"]), "names": names}}
    ensemble = config.simulation(name)
    keys = {f"model.{key}": value for key, value in _public(ensemble.sampler.spec()).items()}
    keys |= {f"camera.{key}": value for key, value in ensemble.camera or ()}
    found = {f"ensemble.{name}": keys | {"size": ensemble.size, "count": ensemble.count}}
    natural = real_data.uses_natural_greys(ensemble.sampler)
    return found | _origin(config, chains, "natural") if natural else found


def _public(spec: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in spec.items() if not key.startswith("_")}


def differences(before: Any, after: Any, key: str = "") -> Iterator[tuple[str, Any, Any]]:
    """The dotted key and both values, wherever two records have a key and differ in it."""
    if isinstance(before, dict) and isinstance(after, dict):
        for name in (name for name in before if name in after):
            yield from differences(before[name], after[name], f"{key}.{name}".lstrip("."))
    elif before != after:
        yield key, before, after


def changes(config: Config, defaults: Config, chains: Chains, item: str) -> list[str]:
    """What `config` changes of an item's parameters, in about the words that a user would type."""
    found = []
    usual, asked = (parameters(each, chains, [item]) for each in (defaults, config))
    for key, _, value in differences(usual, asked):
        text = str(value) if len(str(value)) <= _LONGEST_VALUE else "..."
        if key.startswith("data."):
            found.append(key.rpartition(".")[0])
        elif key.endswith(".count") and config.count:
            found.append(f"count={text}")
        else:
            found.append(f"{key.removeprefix(f'ensemble.{GENERIC}.')}={text}")
    return list(dict.fromkeys(found))
