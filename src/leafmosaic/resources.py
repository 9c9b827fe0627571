"""Finds the config and workflow, in a checkout or in an installed wheel, and reads YAML."""

from pathlib import Path
from typing import Any

import yaml

from leafmosaic.errors import InputError

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE / "_bundle").is_dir()
ROOT = PACKAGE.parents[1] if IN_CHECKOUT else PACKAGE / "_bundle"
CONFIG = ROOT / "config"
WORKFLOW = ROOT / "workflow"
RESOURCES = WORKFLOW / "resources"

_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def read_yaml(path: Path) -> dict[str, Any]:
    """Read a mapping. A byte-order mark selects the encoding, and CRLF is accepted."""
    try:
        content = yaml.load(path.read_bytes(), Loader=_Loader)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not YAML in UTF-8 or UTF-16: {error}") from error
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of 'key: value'")
    return content
