"""The papers' conclusions, and the one rule that gives each its verdict from its claims."""

import fnmatch
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any, Literal, get_args

from leafmosaic.errors import InputError
from leafmosaic.papers import claims, index
from leafmosaic.settings.parameters import Parameters
from leafmosaic.settings.resources import CONFIG, read_yaml

COLUMNS = ("id", "paper", "where", "statement", "verdict", "claims", "note")
Verdict = Literal["holds", "partly", "fails", "undecided"]
HOLDS, PARTLY, FAILS, UNDECIDED = VERDICTS = get_args(Verdict)

Row = Mapping[str, Any]


class Conclusion(Parameters):
    """An entry of config/conclusions/PAPER.yaml."""

    where: str
    statement: str
    claims: list[str]
    """Ids, in which * stands for any text."""
    figure: str
    """The item that shows it best."""
    natural: bool = False
    """It is about real images, so fake ones must not bear it out."""
    note: str = ""
    """Always shown: why these claims test it."""
    reading: dict[Verdict, str] = {}  # noqa: RUF012
    """What the verdict means. It is shown if the run, at its defaults, gives that verdict."""


@cache
def claim_items() -> dict[str, str]:
    """The item that tests each claim."""
    items = index.items().items()
    return {key: name for name, item in items for key in claims.expand(item.get("claims", {}))}


def items_for(papers: Iterable[str]) -> list[str]:
    """The items on which the conclusions of these papers rest, whichever paper they belong to."""
    wanted = set(papers)
    own = (each for key, each in defined().items() if key.partition(".")[0] in wanted)
    return [claim_items()[key] for conclusion in own for key in conclusion.claims]


@cache
def defined() -> dict[str, Conclusion]:
    """All conclusions by id, with their claims spelt out."""
    known = claim_items()
    found = {}
    folder = CONFIG / "conclusions"
    for path in (p for paper in index.papers() for p in sorted(folder.glob(f"{paper}*.yaml"))):
        for key, keys in read_yaml(path).items():
            conclusion, ids = Conclusion.checked(keys, key), []
            for pattern in conclusion.claims:
                if not (matches := fnmatch.filter(known, pattern)):
                    raise InputError(f"{path}: {key} rests on '{pattern}', which is no claim")
                ids += matches
            if conclusion.figure not in index.items():
                raise InputError(f"{path}: {key} names '{conclusion.figure}', which is no figure")
            found[key] = conclusion.model_copy(update={"claims": list(dict.fromkeys(ids))})
    return found


def standing(row: Row | None) -> str:
    """A row is "for" or "against" a conclusion, "open", or "no evidence"."""
    if row is None or row["verdict"] == claims.NEEDS_DATA:
        return "open"
    if row["verdict"] == claims.DIFFERS:
        return "against"
    is_sharp = row["controls"] and not row["also_passed_by"] and row["kind"] != "identity"
    return "for" if is_sharp else "no evidence"


def _verdict(standings: Sequence[str]) -> str:
    if "for" in standings:
        return PARTLY if {"against", "open"} & set(standings) else HOLDS
    return FAILS if "against" in standings else UNDECIDED


_TALLY = {
    "for": "passed where no control did",
    "against": "failed",
    "open": "stayed open",
    "no evidence": "passed without ruling the controls out",
}


def judge(
    identifier: str, conclusion: Conclusion, rows: Mapping[str, Row], *, is_default: bool = True
) -> dict[str, Any]:
    """The row of conclusions.csv. It is undecided unless the run has all of its claims."""
    standings = [standing(rows.get(key)) for key in conclusion.claims]
    if missing := sum(key not in rows for key in conclusion.claims):
        verdict, notes = UNDECIDED, [f"This run lacks {missing} of its claims."]
    else:
        verdict = _verdict(standings)
        counts = (f"{standings.count(k)} {words}" for k, words in _TALLY.items() if k in standings)
        readings: Mapping[Any, str] = conclusion.reading if is_default else {}
        notes = [readings.get(verdict, ""), conclusion.note, f"Of its tests, {'; '.join(counts)}."]
    paper, ids = identifier.partition(".")[0], " ".join(k for k in conclusion.claims if k in rows)
    values = [identifier, paper, conclusion.where, conclusion.statement, verdict, ids]
    return dict(zip(COLUMNS, [*values, " ".join(" ".join(notes).split())], strict=True))
