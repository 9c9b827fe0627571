"""How often the test for a random mosaic rejects one map of 256 x 256 pixels, at a level of 5%."""

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic._shared.batches import Batches
from leafmosaic.statistics.random_mosaic import Mingling, random_mosaic
from leafmosaic.theory.cells import CELLS

ONLY_BY_NAME = True

_MAPS = {"poisson_line": 200, "voronoi": 40, "delaunay": 40}
_AREA = 100


def run() -> list[tuple[str, str]]:
    rng, rows = np.random.default_rng(1), []
    for name, count in _MAPS.items():
        cells, rejected = CELLS[name], 0
        model = catalog.model(name, {cells.key: cells.scale_for_area(_AREA)})
        for _ in range(count):
            labels = model.sample((256, 256), rng, labels=True)["colours"]
            batches = Batches.measure(Mingling.suited_to(labels), [{"labels": labels}])
            rejected += bool(random_mosaic(batches).failed)
        rows.append((f"{cells.title} mosaics of three colours", f"{rejected} of {count} rejected"))
    return rows
