"""The versions of the packages that results depend on."""

import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata

__version__ = metadata.version("leafmosaic")

SAMPLING = ("numpy", "scipy", "numba")
"""What a seed's images depend on."""
NUMBERS = (*SAMPLING, "llvmlite", "scikit-image", "pillow", "imagecodecs", "tifffile")
ALL = ("leafmosaic", *NUMBERS, "matplotlib", "snakemake", "hydra-core")


@cache
def version(package: str) -> str:
    return metadata.version(package)


def installed(packages: Iterable[str]) -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in packages}


def differences(before: Mapping[str, str], now: Mapping[str, str]) -> str:
    """Such as "numpy 2.3.1 (was 2.2.0)", for each package that both record."""
    changed = (name for name in now if before.get(name, now[name]) != now[name])
    return ", ".join(f"{name} {now[name]} (was {before[name]})" for name in changed)
