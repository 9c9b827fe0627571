"""Fills the templates of workflow/report. Whatever goes into them stays text."""

import json
import math
from functools import cache
from typing import Any

import jinja2

from leafmosaic._shared.resources import REPORT_FILES


def _number(value: Any) -> str:
    """Four figures, or a whole number. Text is left as it is."""
    try:
        number = float(value)
    except ValueError:
        return str(value)
    if not math.isfinite(number):
        return "–"
    return f"{number:.0f}" if abs(number) >= 1e4 else f"{number:.4g}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(REPORT_FILES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters |= {"number": _number, "json": json.dumps}
    return environment


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(**values)
