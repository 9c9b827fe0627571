"""CPU time of one cascade image."""

import time

import numpy as np

from leafmosaic._shared import catalog
from leafmosaic.theory.laws import LAWS

SIZE = (1024, 1024)


def _milliseconds(**values: str) -> float:
    """The median of five images, after one that fills the caches."""
    model = catalog.model("cascade", {"inner": 1, "outer": 256, **values})
    rng, times = np.random.default_rng(0), []
    for _ in range(6):
        start = time.process_time()
        model.sample(SIZE, rng)
        times.append(time.process_time() - start)
    return 1000 * float(np.median(times[1:]))


def run() -> list[tuple[str, str]]:
    label = "Cascade, 1024 x 1024, scales 1 to 256"
    default = catalog.defaults("model", "cascade")["law"]
    others = [("law", law) for law in LAWS if law != default]
    others += [("kernel", kernel) for kernel in ("square", "smooth", "anisotropic")]
    return [
        (label, f"{_milliseconds():.0f} ms"),
        *((f"{label}, {k}={v}", f"{_milliseconds(**{k: v}):.0f} ms") for k, v in others),
    ]


if __name__ == "__main__":
    for row in run():
        print(*row, sep=": ")
