"""The papers' claims, and the one rule that gives each its verdict."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

from leafmosaic.numerics.estimate import Estimate
from leafmosaic.settings.parameters import Count, Parameters

COLUMNS = (
    *("id", "where", "quantity", "printed", "value", "low", "high", "verdict", "note"),
    *("kind", "also_passed_by"),
)
Kind = Literal["number", "words", "formula", "identity", "ours"]
REPRODUCED, DIFFERS, NEEDS_DATA = VERDICTS = ("reproduced", "differs", "needs-data")

_THEORY = "theory"
_RELATION = re.compile(r"(>|<|!=|within) (\S+)")
_NORMAL_95 = 1.959964


@dataclass(frozen=True)
class Finding:
    """What we found for a claim. With no estimate, the data at hand cannot test it."""

    estimate: Estimate | None
    expected: float | None = None
    """The value of the formula, for a claim that is printed as `theory`."""
    spread: float | None = None
    """The standard deviation of one of the paper's samples, if they are not like ours."""
    note: str = ""
    controls: Mapping[str, "Estimate | Finding"] = field(default_factory=dict)
    """The same quantity for models that lack the property, by name. The same rule judges them."""


class Claim(Parameters):
    """A statement of a paper.

    `printed` is a number as printed, in quotes; `theory` for a formula that the item evaluates;
    or `> 0`, `< 1`, `!= 0`, `within 0.1` (of zero) for words, which hold if all of our interval
    does, and are undecided if part of it does. A mapping of these makes a family, with a row
    ID.KEY for each, and with KEY put for {} in `quantity`.
    """

    where: str
    quantity: str
    printed: str | dict[str, str]
    kind: Kind | dict[str, Kind] | None = None
    """By default number, formula or words, as `printed` has it. A family may give it by KEY."""
    exact: bool = False
    """The printed number is not rounded."""
    samples: Count | None = None
    """How many samples lie behind the printed number, if it was measured."""
    note: str = ""
    """Always shown: the method, and choices that the paper leaves open."""
    cause: str | dict[str, str] = ""
    """Shown if the row differs. A family may give one for each KEY, and one for `others`."""


def _members(identifier: str, claim: Claim) -> dict[str, Claim]:
    if isinstance(claim.printed, str):
        return {identifier: claim}

    def own(given: Any, key: str) -> Any:
        return given.get(key, given.get("others")) if isinstance(given, dict) else given

    return {
        f"{identifier}.{key}": claim.model_copy(
            update={
                "printed": printed,
                "quantity": claim.quantity.replace("{}", key.replace("_", " ")),
                "cause": own(claim.cause, key) or "",
                "kind": own(claim.kind, key),
            }
        )
        for key, printed in claim.printed.items()
    }


def expand(definitions: Mapping[str, Any]) -> dict[str, Claim]:
    """The claims of an item's YAML file, with one for each member of a family."""
    families = (_members(key, Claim.checked(value, key)) for key, value in definitions.items())
    return {key: claim for family in families for key, claim in family.items()}


def _kind(claim: Claim) -> str:
    if claim.kind:
        return str(claim.kind)
    if claim.printed == _THEORY:
        return "formula"
    return "words" if _RELATION.fullmatch(str(claim.printed)) else "number"


def _verdict_on_words(relation: str, bound: float, low: float, high: float) -> str:
    holds, fails = {
        ">": (low > bound, high <= bound),
        "<": (high < bound, low >= bound),
        "!=": (low > bound or high < bound, low == high == bound),
        "within": (-bound < low and high < bound, low >= bound or high <= -bound),
    }[relation]
    return REPRODUCED if holds else DIFFERS if fails else NEEDS_DATA


def _has_interval(estimate: Estimate) -> bool:
    return all(map(math.isfinite, (estimate.value, estimate.margin)))


def _verdict(claim: Claim, finding: Finding) -> str:
    estimate, printed = finding.estimate, str(claim.printed)
    if estimate is None or not _has_interval(estimate):
        return NEEDS_DATA
    low, high = float(estimate.low), float(estimate.high)
    if relation := _RELATION.fullmatch(printed):
        return _verdict_on_words(relation[1], float(relation[2]), low, high)
    if finding.expected is not None:
        number, rounding = finding.expected, 0.0
    else:
        last_digit = 10.0 ** int(Decimal(printed).as_tuple().exponent)
        number, rounding = float(printed), 0.0 if claim.exact else last_digit / 2
    spread = finding.spread
    if spread is None:
        spread = float(estimate.error) * math.sqrt(estimate.samples)
    noise = _NORMAL_95 * spread / math.sqrt(claim.samples) if claim.samples else 0.0
    room = rounding + noise + 1e-9 * abs(number)
    return REPRODUCED if low - room <= number <= high + room else DIFFERS


def _cause(claim: Claim, finding: Finding, estimate: Estimate) -> str:
    if claim.cause:
        return str(claim.cause)
    if finding.expected is not None and estimate.error > 0:
        errors = abs(float((estimate.value - finding.expected) / estimate.error))
        chance = " One 95% interval in twenty misses by chance." if errors < 4 else ""
        return f"The cause is unknown: the gap is {errors:.1f} standard errors.{chance}"
    return "The cause is unknown."


def _remark(claim: Claim, finding: Finding, verdict: str, changes: Sequence[str]) -> str:
    """Why a row is not reproduced."""
    if verdict == REPRODUCED or finding.estimate is None:
        return ""
    if not _has_interval(finding.estimate):
        return "Too few or too small samples for an interval."
    if verdict == NEEDS_DATA:
        return f"The interval includes {str(claim.printed).split()[1]}, so this is undecided."
    cause = _cause(claim, finding, finding.estimate)
    if changes:  # the causes were worked out for the default parameters and data
        known = f" Noted for the defaults: {cause}" if claim.cause else ""
        return f"This run changes {', '.join(changes)}, which may be the cause.{known}"
    return cause


def _numbers(estimate: Estimate | None) -> list[float]:
    if estimate is None:
        return [math.nan] * 3
    return [float(number) for number in (estimate.value, estimate.low, estimate.high)]


def judge(
    identifier: str, claim: Claim, finding: Finding, changes: Sequence[str] = ()
) -> dict[str, Any]:
    """The row of claims.csv, with NaN for missing numbers. `changes` are those to the defaults.

    Beside the columns it has "controls": the value, interval and verdict of each.
    """
    printed = f"{finding.expected:.6g}" if claim.printed == _THEORY else claim.printed
    verdict, controls = _verdict(claim, finding), {}
    for name, given in finding.controls.items():
        control = given if isinstance(given, Finding) else replace(finding, estimate=given)
        controls[name] = [*_numbers(control.estimate), _verdict(claim, control)]
    passed = " ".join(name for name, judged in controls.items() if judged[-1] == REPRODUCED)
    notes = [_remark(claim, finding, verdict, changes), claim.note, finding.note]
    values = [identifier, claim.where, claim.quantity, printed, *_numbers(finding.estimate)]
    values += [verdict, " ".join(" ".join(notes).split()), _kind(claim), passed]
    return dict(zip(COLUMNS, values, strict=True)) | {"controls": controls}
