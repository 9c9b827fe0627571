"""The papers' conclusions, and the one rule that gives each its verdict from its claims."""

import fnmatch
import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from itertools import islice
from typing import Any, Literal, get_args

from leafmosaic._shared.errors import InputError
from leafmosaic._shared.parameters import Parameters
from leafmosaic._shared.resources import CONFIG, read_yaml
from leafmosaic.papers import claims, index

COLUMNS = ("id", "paper", "where", "statement", "verdict", "claims", "note")
Verdict = Literal["holds", "partly", "fails", "undecided"]
HOLDS, PARTLY, FAILS, UNDECIDED = VERDICTS = get_args(Verdict)

FOR, AGAINST, OPEN = "for", "against", "open"
UNCONFIRMED, NO_EVIDENCE = "unconfirmed", "no evidence"

_KINDEST_FIRST = HOLDS, UNDECIDED, PARTLY, FAILS
_TALLY = {
    FOR: "passed where controls failed",
    AGAINST: "failed where a true world passed",
    OPEN: "stayed open",
    UNCONFIRMED: "failed with no true world that passed",
    NO_EVIDENCE: "could not tell true worlds from controls",
}

Row = Mapping[str, Any]

Groups = dict[str, list[str]]


class Conclusion(Parameters):
    """An entry of config/conclusions/. It has one of `claims`, `parts` and `readings`."""

    where: str
    statement: str
    claims: list[str] = []  # noqa: RUF012
    """Ids, in which * stands for any text. `defined` spells them out, and adds those below."""
    parts: Groups = {}  # noqa: RUF012
    """The claims behind each thing that the statement says. It holds only if all of them do."""
    readings: Groups = {}  # noqa: RUF012
    """The claims behind each way to read the statement. The kindest verdict stands."""
    figure: str
    """The item that shows it best."""
    true_in: list[str] = []  # noqa: RUF012
    false_in: list[str] = []  # noqa: RUF012
    """If it is about real images: worlds of config/worlds/ in which its answer is known."""
    corrected: str = ""
    """A misprint or a fault of the scan that was corrected before judging."""
    note: str = ""
    """Always shown: why these claims test it."""
    meaning: dict[Verdict, str] = {}  # noqa: RUF012
    """What the verdict means. It is shown if the run, at its defaults, gives that verdict."""

    @property
    def groups(self) -> Groups:
        return self.parts or self.readings or {"": self.claims}


@cache
def claim_items() -> dict[str, str]:
    """The item that tests each claim."""
    items = index.items().items()
    return {key: name for name, item in items for key in claims.expand(item.get("claims", {}))}


def items_of(identifiers: Iterable[str]) -> list[str]:
    """The items on which these conclusions rest."""
    rows = (row for key in identifiers for row in defined()[key].claims)
    return list(dict.fromkeys(claim_items()[row] for row in rows))


def items_for(papers: Iterable[str]) -> list[str]:
    """The items on which the conclusions of these papers rest, whichever paper they belong to."""
    wanted = set(papers)
    return items_of(key for key in defined() if key.partition(".")[0] in wanted)


def _spelt_out(conclusion: Conclusion, where: str) -> Conclusion:
    def ids(patterns: Iterable[str]) -> list[str]:
        found = []
        for pattern in patterns:
            if not (matches := fnmatch.filter(claim_items(), pattern)):
                raise InputError(f"{where} rests on '{pattern}', which is no claim")
            found += matches
        return list(dict.fromkeys(found))

    if sum(map(bool, (conclusion.claims, conclusion.parts, conclusion.readings))) != 1:
        raise InputError(f"{where} needs one of claims, parts and readings")
    if conclusion.figure not in index.items():
        raise InputError(f"{where} names '{conclusion.figure}', which is no figure")
    groups = {
        key: {words: ids(patterns) for words, patterns in getattr(conclusion, key).items()}
        for key in ("parts", "readings")
    }
    every = ids(pattern for group in conclusion.groups.values() for pattern in group)
    return conclusion.model_copy(update=groups | {"claims": every})


@cache
def defined() -> dict[str, Conclusion]:
    """All conclusions by id, with their claims spelt out."""
    folder = CONFIG / "conclusions"
    paths = (path for paper in index.papers() for path in sorted(folder.glob(f"{paper}*.yaml")))
    return {
        key: _spelt_out(Conclusion.checked(keys, key), f"{path}: {key}")
        for path in paths
        for key, keys in read_yaml(path).items()
    }


def standing(row: Row, exact_rows: int = 1) -> str:
    """How a row counts in a conclusion whose exact rows share one chance of a false alarm."""

    def corrected(key: str, verdicts: Iterable[str]) -> set[str]:
        level = claims.FALSE_ALARM / exact_rows
        return {
            usual if math.isnan(chance) else claims.DIFFERS if chance < level else claims.REPRODUCED
            for usual, chance in zip(verdicts, row["chances"][key], strict=True)
        }

    (verdict,) = corrected("own", [row["verdict"]])
    controls, worlds = (
        corrected(key, (each[-1] for each in row[key].values()))
        for key in ("controls", "true_worlds")
    )
    if verdict == claims.NEEDS_DATA:
        return OPEN
    if verdict == claims.REPRODUCED:
        is_sharp = claims.DIFFERS in controls and claims.REPRODUCED not in controls
        return FOR if is_sharp and row["kind"] != "identity" else NO_EVIDENCE
    if claims.DIFFERS in worlds:
        return NO_EVIDENCE
    return AGAINST if worlds == {claims.REPRODUCED} else UNCONFIRMED


def standings(conclusion: Conclusion, rows: Mapping[str, Row]) -> dict[str, str]:
    """How each of its rows that the run has counts."""
    own = {key: rows[key] for key in conclusion.claims if key in rows}
    exact = sum(not math.isnan(row["chances"]["own"][0]) for row in own.values())
    return {key: standing(row, max(exact, 1)) for key, row in own.items()}


def _of_rows(counted: Collection[str]) -> str:
    if AGAINST in counted:
        return PARTLY if FOR in counted else FAILS
    return HOLDS if FOR in counted and UNCONFIRMED not in counted else UNDECIDED


def _of_parts(verdicts: Collection[str]) -> str:
    if PARTLY in verdicts or (HOLDS in verdicts and FAILS in verdicts):
        return PARTLY
    return FAILS if FAILS in verdicts else UNDECIDED if UNDECIDED in verdicts else HOLDS


def _notes(
    conclusion: Conclusion, verdicts: Mapping[str, str], counted: Mapping[str, str]
) -> Iterator[str]:
    if conclusion.corrected:
        yield f"Corrected before judging: {conclusion.corrected}"
    yield conclusion.note
    if len(verdicts) > 1:
        each = "; ".join(f"{words} ({verdict})" for words, verdict in verdicts.items())
        yield f"{'Readings' if conclusion.readings else 'Parts'}: {each}."
    counts = Counter(counted.values())
    yield f"Of its tests, {'; '.join(f'{counts[k]} {t}' for k, t in _TALLY.items() if counts[k])}."


def judge(
    identifier: str, conclusion: Conclusion, rows: Mapping[str, Row], *, is_default: bool = True
) -> dict[str, Any]:
    """The row of conclusions.csv. It is undecided unless the run has all of its claims."""
    counted = standings(conclusion, rows)
    if missing := len(conclusion.claims) - len(counted):
        verdict, notes = UNDECIDED, [f"This run lacks {missing} of its claims."]
    else:
        groups = conclusion.groups
        verdicts = {words: _of_rows([counted[k] for k in ids]) for words, ids in groups.items()}
        kindest = min(verdicts.values(), key=_KINDEST_FIRST.index)
        verdict = kindest if conclusion.readings else _of_parts(verdicts.values())
        meanings: Mapping[Any, str] = conclusion.meaning if is_default else {}
        notes = [meanings.get(verdict, ""), *_notes(conclusion, verdicts, counted)]
        for words in (words for words in groups if verdicts[words] == UNDECIDED):
            lacking = (
                f"{key}: {rows[key]['needs']}" for key in groups[words] if rows[key]["needs"]
            )
            notes += islice(lacking, 1)
    values = [identifier, identifier.partition(".")[0], conclusion.where]
    values += [conclusion.statement.strip(), verdict, " ".join(counted)]
    values += [" ".join(" ".join(notes).split())]
    return dict(zip(COLUMNS, values, strict=True))
