"""Measures patterns of points, and tests Schachter's Poisson, cluster and inhibition models."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from leafmosaic._shared.arrays import Array, Sample
from leafmosaic._shared.errors import InputError
from leafmosaic._shared.estimate import CONFIDENCE, Batches, add_up
from leafmosaic._shared.streams import stream
from leafmosaic.inference import points as point_models
from leafmosaic.io import point_tables
from leafmosaic.io.intake import Tally
from leafmosaic.io.sources import named_sources
from leafmosaic.io.table_options import TableOptions
from leafmosaic.models.points import Matern, NeymanScott, PointProcess
from leafmosaic.statistics import measuring
from leafmosaic.statistics.measurement import Measurement
from leafmosaic.statistics.references import PoissonPoints
from leafmosaic.statistics.registry import Request
from leafmosaic.statistics.ripley import PooledRipley, pooled_k

_FEWEST = 3
_PAIRS_A_PATTERN, _PAIRS_A_POINT = 5000, 20
"""What simulating one costs, in pairs counted."""


@dataclass(frozen=True)
class _Table:
    """Patterns that share a window, with its corner for their origin."""

    patterns: list[Array]
    bounds: Array
    """XMIN, XMAX, YMIN, YMAX."""

    @property
    def window(self) -> Array:
        return self.bounds[1::2] - self.bounds[::2]


def _samples(tables: Iterable[_Table]) -> Iterator[Sample]:
    return ({"points": own, "window": table.window} for table in tables for own in table.patterns)


def measure(
    data: Any, window: Sequence[float] | None, request: Request, seed: int, options: TableOptions
) -> Measurement:
    read, rules = Tally(), measuring.settings()["points"]
    bounds = None if window is None else _checked(window)
    tables = [
        _table(name, point_tables.patterns_of(source, name, read, options), bounds)
        for name, source in named_sources(data, point_tables.SUFFIXES, read)
    ]
    read.images = sum(len(table.patterns) for table in tables)
    if max(len(points) for table in tables for points in table.patterns) < _FEWEST:
        raise InputError(f"no pattern has the {_FEWEST} points that are needed")
    side = min(float(table.window.min()) for table in tables)
    count = sum(len(points) for table in tables for points in table.patterns)
    intensity = count / sum(table.window.prod() * len(table.patterns) for table in tables)
    lengths = {"side": np.array(side), "radius": np.array(rules["disk_radius"] / intensity**0.5)}
    statistics = request.statistics(next(_samples(tables)) | lengths)
    for name, ripley in statistics.items():
        if isinstance(ripley, PooledRipley) and ripley.reach >= side:
            raise InputError(
                f"{name}.reach={ripley.reach:g} must be below the window's side, {side:g}"
            )
    found = Measurement(measuring.survey(_samples(tables), statistics), request)
    found.set_theory("Poisson points", lambda _: PoissonPoints(intensity, count / read.images))
    for name in found.of_class(PooledRipley):
        _test_models(found, name, tables, window is None, seed)
    found.read, found.example = read, next(_samples(tables)) | {"bounds": tables[0].bounds}
    found.notes += read.notes
    if window is None:
        found.notes.insert(
            0,
            "The window is the bounding box, which is a little smaller than the true one",
        )
    return found


def _checked(window: Sequence[float]) -> Array:
    try:
        bounds = np.array(window, float).ravel()
    except (TypeError, ValueError):
        bounds = np.empty(0)
    if len(bounds) != 4 or not np.isfinite(bounds).all() or (bounds[::2] >= bounds[1::2]).any():
        raise InputError(
            f"window={window}: give XMIN XMAX YMIN YMAX, each minimum below its maximum"
        )
    return bounds


def _table(name: str, patterns: list[Array], bounds: Array | None) -> _Table:
    points = np.concatenate(patterns)
    if bounds is None:
        if len(points) < _FEWEST or not np.ptp(points, axis=0).all():
            raise InputError(
                f"{name} needs {_FEWEST} points that differ in x and in y, or a window"
            )
        bounds = np.column_stack([points.min(axis=0), points.max(axis=0)]).ravel()
    if (outside := points[((points < bounds[::2]) | (points > bounds[1::2])).any(axis=1)]).size:
        raise InputError(
            f"{name} has {len(outside)} of {len(points)} points outside the window, such as "
            f"({outside[0, 0]:g}, {outside[0, 1]:g}). The window is XMIN XMAX YMIN YMAX"
        )
    return _Table([own - bounds[::2] for own in patterns], bounds)


def _test_models(
    found: Measurement, statistic: str, tables: list[_Table], boxed: bool, seed: int
) -> None:
    """Add K and the pair density with their envelopes, and the models' fits and tests."""
    batches, rules = found.sums[statistic], measuring.settings()["points"]
    ripley, total, k = batches.statistic, batches.total, batches.estimate(pooled_k)
    radii = ripley.edges[1:]
    cuts = np.unique(np.linspace(0, ripley.rings, rules["density_rings"] + 1).astype(int))
    rings = ripley.edges[cuts]

    def density(curves: Array) -> Array:
        return np.diff(curves[..., cuts[1:] - 1], prepend=0) / np.diff(math.pi * rings**2)

    count, tested = _affordable(batches, rules)
    patterns = [points for table in tables for points in table.patterns]
    intensity, gap = float(total["count"] / total["area"]), point_models.least_distance(patterns)
    area = float(total["area"] / total["patterns"])
    fits = point_models.fitted(radii[:tested], k.value[:tested], intensity, gap, area)
    shorter = PooledRipley(reach=radii[tested - 1], rings=tested)

    def simulated_k(name: str, rng: np.random.Generator) -> Array:
        drawn = (_scattered(table, name, fits[name].parameters, boxed, rng) for table in tables)
        with np.errstate(all="ignore"):
            return pooled_k(add_up(map(shorter.measure, _samples(drawn))))

    simulated = {}
    for name in fits:
        runs = (simulated_k(name, stream(seed, name, n)) for n in range(count))
        simulated[name] = np.array([curve for curve in runs if np.isfinite(curve).all()])
    poisson = np.pad(
        simulated["poisson_points"], [(0, 0), (0, len(radii) - tested)], constant_values=np.nan
    )
    found.curves[statistic] = {"radii": radii, "k": k.within(0), **_envelope(poisson)}
    found.curves["pair_density"] = {
        "radii": (rings[1:] + rings[:-1]) / 2,
        "g": batches.estimate(lambda sums: density(pooled_k(sums))).within(0),
        **_envelope(density(poisson)),
    }
    found.theory[statistic] = {"k": math.pi * radii**2}
    found.theory["pair_density"] = {"g": np.ones(len(rings) - 1)}
    models = {}
    for name, fit in fits.items():
        p, own = point_models.p_value(k.value[:tested], simulated[name]), fit.law.ripley(radii)
        models[name] = {
            "parameters": fit.parameters,
            "p": p,
            "fits": p > point_models.LEVEL,
            "k": own,
            "g": density(own),
        }
    found.tests = {"models": models, "best": point_models.best(models), "simulations": count}
    departure = np.sqrt(k.value[:tested]) - np.sqrt(simulated["poisson_points"]).mean(axis=0)
    found.tests["tendency"] = "clustered" if departure.max() > -departure.min() else "regular"
    if gap > 0 and 2 * fits["matern"].parameters["radius"] < 0.999 * gap:
        found.notes.append(f"No points are within {gap:.3g}, which is denser than matern can pack")
    if tested < len(radii):
        found.notes.append(
            f"There are many points, so the models are tested up to {shorter.reach:.3g}"
        )
    if gap == 0:
        found.notes.append("Some points coincide, which rules out inhibition")


def _affordable(batches: Batches, rules: dict[str, Any]) -> tuple[int, int]:
    """How many simulations of each model to make, and over how many rings."""
    total, rings = batches.total, batches.statistic.rings
    fewest, most = rules["simulations"]
    pairs = total["all_pairs"] / 2 * pooled_k(total) / (total["area"] / total["patterns"])
    overhead = _PAIRS_A_PATTERN * total["patterns"] + _PAIRS_A_POINT * total["count"]
    count = int(np.clip(rules["simulated_pairs"] // (pairs[-1] + overhead), fewest, most))
    tested = np.count_nonzero(pairs <= rules["simulated_pairs"] / fewest)
    return count - (count + 1) % (fewest + 1), int(np.clip(tested, min(8, rings), rings))


def _scattered(
    table: _Table, name: str, parameters: dict[str, float], boxed: bool, rng: np.random.Generator
) -> _Table:
    """Draws patterns like a table's. Poisson ones keep its counts, which makes an exact test."""
    if name == "poisson_points":
        patterns = [rng.random(points.shape) for points in table.patterns]
        pooled = np.concatenate(patterns)
        low, span = (pooled.min(axis=0), np.ptp(pooled, axis=0)) if boxed else (0, 1)
        return _Table([(points - low) / span * table.window for points in patterns], table.bounds)
    kind: type[PointProcess] = Matern if name == "matern" else NeymanScott
    model = kind.model_construct(None, **parameters)  # its bounds are meant for pixels
    drawn = (model.scatter(table.window, rng) for _ in table.patterns)
    inside = [points[((points >= 0) & (points < table.window)).all(axis=1)] for points in drawn]
    return _Table(inside, table.bounds)


def _envelope(curves: Array) -> dict[str, Array]:
    """At each distance, one more simulation falls outside with a chance of at most 5%."""
    rank, ordered = max(int((len(curves) + 1) * (1 - CONFIDENCE) / 2), 1), np.sort(curves, axis=0)
    return {"envelope_low": ordered[rank - 1], "envelope_high": ordered[-rank]}
