"""Simulated data sets, in which workflow/calibration.smk tries the verdicts."""

import sys
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from leafmosaic._shared import catalog
from leafmosaic._shared.code import locate
from leafmosaic._shared.parameters import Count, Parameters
from leafmosaic._shared.streams import stream
from leafmosaic.models.camera import Camera
from leafmosaic.papers import calibration
from leafmosaic.pipeline.real_data import READERS


class World(Parameters):
    """A file of config/worlds/: simulated images that stand in for a data set."""

    about: str
    data: Literal[tuple(READERS)]  # type: ignore[valid-type]
    models: Annotated[list[dict[str, Any]], Field(min_length=1)]
    """They take turns."""
    size: Count | tuple[Count, Count]
    count: Count
    camera: Camera = Camera()


def world(name: str) -> World:
    return World.checked(catalog.defaults("worlds", name), f"worlds.{name}")


def write(name: str, folder: Path) -> None:
    """Save its images as files of the data set's own format, in a folder that is empty."""
    own = world(name)
    models = [
        catalog.model(keys["name"], {key: value for key, value in keys.items() if key != "name"})
        for keys in own.models
    ]

    def sample(index: int) -> dict[str, Any]:
        turn, rng = index % len(models), stream(0, f"world {name}", index)
        model = models[turn]
        photograph = own.camera.photograph(model, model.frame(own.size), rng, labels=True)
        return photograph | {"turn": turn}

    folder.mkdir(parents=True, exist_ok=True)
    locate(f"{READERS[own.data]}.write")(folder, map(sample, range(own.count)))


def words(name: str, folder: Path) -> list[str]:
    """The words with which `leafmosaic reproduce` tries the world that lies in `folder`."""
    return [*calibration.items(name), f"data.{world(name).data}={folder}"]


if __name__ == "__main__":
    write(sys.argv[1], Path(sys.argv[2]))
