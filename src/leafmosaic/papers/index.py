"""The papers and their items, as config/ describes them."""

import importlib
import re
from functools import cache
from typing import Any

from leafmosaic._shared import catalog
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.resources import CONFIG, read_yaml

_KEYS = "title caption label settings ensembles measure show table claims".split()  # noqa: SIM905
_NUMBERED = re.compile(r"(fig|table)0*(\d+)")


@cache
def papers() -> dict[str, dict[str, str]]:
    return read_yaml(CONFIG / "papers.yaml")


def _described(name: str) -> dict[str, Any]:
    path = CONFIG / f"{name}.yaml"
    description = read_yaml(path)
    for key in description.keys() - _KEYS:
        raise InputError(f"{path}: unknown key '{key}'. {suggestion(str(key), _KEYS)}")
    for key in {"title", "caption"} - description.keys():
        raise InputError(f"{path}: a {key} is needed")
    return description


@cache
def items() -> dict[str, dict[str, Any]]:
    """Each item's file by its name, PAPER/ITEM: the paper's own first, and then ours."""
    names = (
        f"{paper}/{item}"
        for paper in papers()
        for item in sorted(catalog.names(paper), key=lambda item: not _NUMBERED.fullmatch(item))
    )
    return {name: _described(name) for name in names}


def select(targets: list[str]) -> list[str]:
    """The items that the targets name, or all of them if there is no target."""
    wanted = {re.sub(r"/fig(\d)$", r"/fig0\1", target.rstrip("/")) for target in targets}
    for target in sorted(wanted - {*papers(), *items()}):
        raise InputError(
            f"there is no target '{target}'. {suggestion(target, [*papers(), *items()])}"
        )
    return [name for name in items() if not wanted or wanted & {name, name.partition("/")[0]}]


def heading(name: str) -> str:
    """Such as "Lee et al., Fig. 5: Derivative statistics"."""
    paper, _, item = name.partition("/")
    number = _NUMBERED.fullmatch(item)
    label = f"{'Fig.' if number[1] == 'fig' else 'Table'} {number[2]}" if number else ""
    label = items()[name].get("label", label)
    return f"{papers()[paper]['short']}{label and ', '}{label}: {items()[name]['title']}"


def item_class(name: str) -> Any:
    """The subclass of `Item` that the item's module defines."""
    from leafmosaic.papers.item import Item

    for names in items()[name].get("measure", {}).values():
        for own in (own for own in names if catalog.statistic_keys().get(own, {}).get("_own_")):
            raise InputError(f"{name} needs the shipped statistic '{own}': give yours another name")
    module = importlib.import_module(f"leafmosaic.papers.{name.replace('/', '.')}")
    return next(
        value
        for value in vars(module).values()
        if isinstance(value, type)
        and issubclass(value, Item)
        and value.__module__ == module.__name__
    )
