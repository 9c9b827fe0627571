"""Finds the config and workflow, in a checkout or in an installed wheel, and reads YAML."""

import re
from pathlib import Path
from typing import Any

import yaml

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.text import read_text

PACKAGE = Path(__file__).resolve().parents[1]
IN_CHECKOUT = not (PACKAGE / "_bundle").is_dir()
ROOT = PACKAGE.parents[1] if IN_CHECKOUT else PACKAGE / "_bundle"
CONFIG = ROOT / "config"
WORKFLOW = ROOT / "workflow"
SNAKEFILE = str(WORKFLOW / "Snakefile")
REPORT_FILES = WORKFLOW / "report"
RESOURCES = WORKFLOW / "resources"

_SafeLoader: Any = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class _Loader(_SafeLoader):
    """Refuses a repeated key, of which PyYAML would silently keep the last."""

    def construct_document(self, node: yaml.Node) -> Any:
        pending, visited = [node], set()
        while pending:
            if (inner := pending.pop()) in visited or isinstance(inner, yaml.ScalarNode):
                continue
            visited.add(inner)
            if isinstance(inner, yaml.SequenceNode):
                pending += inner.value
                continue
            keys = set()
            for key, value in inner.value:
                if str(key.value) in keys:
                    problem = f"the key '{key.value}' is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                keys.add(str(key.value))
                pending.append(value)
        return super().construct_document(node)


# As in YAML 1.2 and for Hydra, 1e-3 is a number. PyYAML asks for a point and a signed exponent.
_EXPONENTIAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)[eE][-+]?\d+$")
_Loader.add_implicit_resolver("tag:yaml.org,2002:float", _EXPONENTIAL, list("-+.0123456789"))


def read_yaml(path: Path) -> dict[str, Any]:
    """Read a mapping, in any encoding that `read_text` takes."""
    text = read_text(path).replace("\N{NO-BREAK SPACE}", " ")
    try:
        content = yaml.load(text, Loader=_Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        is_tabbed = any(row.startswith("\t") for row in text.splitlines()[line : line + 1])
        problem = "indent with spaces, not tabs" if is_tabbed else error.problem
        raise InputError(f"{path}, line {line + 1}, is not valid YAML: {problem}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path} is not valid YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path} must hold lines of 'key: value'")
    return content
