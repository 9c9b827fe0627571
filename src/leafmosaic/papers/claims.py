"""The papers' claims, and the one rule that gives each its verdict."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from leafmosaic.estimate import Estimate
from leafmosaic.parameters import Count, Parameters

COLUMNS = ("id", "where", "quantity", "printed", "value", "low", "high", "verdict", "note")
REPRODUCED, DIFFERS, NEEDS_DATA = VERDICTS = ("reproduced", "differs", "needs-data")

_THEORY = "theory"
_RELATION = re.compile(r"(>|<|!=) (\S+)")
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


class Claim(Parameters):
    """A statement of a paper.

    `printed` is a number as printed, in quotes; `theory` for a formula that the item evaluates;
    or `> 0`, `< 1`, `!= 0` for words, which hold if all of our interval does. A mapping of these
    makes a family, with a row ID.KEY for each, and with KEY put for {} in `quantity`.
    """

    where: str
    quantity: str
    printed: str | dict[str, str]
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
    causes = claim.cause if isinstance(claim.cause, dict) else {"others": claim.cause}
    return {
        f"{identifier}.{key}": claim.model_copy(
            update={
                "printed": printed,
                "quantity": claim.quantity.replace("{}", key.replace("_", " ")),
                "cause": causes.get(key, causes.get("others", "")),
            }
        )
        for key, printed in claim.printed.items()
    }


def expand(definitions: Mapping[str, Any]) -> dict[str, Claim]:
    """The claims of an item's YAML file, with one for each member of a family."""
    families = (_members(key, Claim.checked(value, key)) for key, value in definitions.items())
    return {key: claim for family in families for key, claim in family.items()}


def _holds(claim: Claim, finding: Finding, estimate: Estimate) -> bool:
    printed, low, high = str(claim.printed), float(estimate.low), float(estimate.high)
    if relation := _RELATION.fullmatch(printed):
        above, below = low > float(relation[2]), high < float(relation[2])
        return {">": above, "<": below, "!=": above or below}[relation[1]]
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
    return low - room <= number <= high + room


def _cause(claim: Claim, finding: Finding, estimate: Estimate) -> str:
    relation = _RELATION.fullmatch(str(claim.printed))
    if relation and estimate.error > 0 and estimate.low <= float(relation[2]) <= estimate.high:
        return f"The interval includes {relation[2]}, so this is undecided. {claim.cause}"
    if claim.cause:
        return str(claim.cause)
    if finding.expected is not None and estimate.error > 0:
        errors = abs(float((estimate.value - finding.expected) / estimate.error))
        chance = " One 95% interval in twenty misses by chance." if errors < 4 else ""
        return f"The cause is unknown: the gap is {errors:.1f} standard errors.{chance}"
    return "The cause is unknown."


def judge(
    identifier: str, claim: Claim, finding: Finding, changes: Sequence[str] = ()
) -> dict[str, Any]:
    """The row of claims.csv, with NaN for missing numbers. `changes` are those to the defaults."""
    printed = f"{finding.expected:.6g}" if claim.printed == _THEORY else claim.printed
    estimate, notes = finding.estimate, [claim.note, finding.note]
    numbers = [math.nan] * 3
    if estimate is not None:
        numbers = [float(number) for number in (estimate.value, estimate.low, estimate.high)]
    if estimate is None or not all(map(math.isfinite, numbers)):
        verdict = NEEDS_DATA
        notes += [] if estimate is None else ["Too few or too small samples for an interval."]
    elif _holds(claim, finding, estimate):
        verdict = REPRODUCED
    else:
        verdict = DIFFERS
        cause = _cause(claim, finding, estimate)
        if changes:  # the causes were worked out for the default parameters and data
            known = f" Noted for the defaults: {cause}" if claim.cause else ""
            cause = f"This run changes {', '.join(changes)}, which may be the cause.{known}"
        notes.insert(0, cause)
    note = " ".join(" ".join(notes).split())
    values = [identifier, claim.where, claim.quantity, printed, *numbers, verdict, note]
    return dict(zip(COLUMNS, values, strict=True))
