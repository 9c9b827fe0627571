"""The papers' claims, and the one rule that gives each its verdict."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any, Literal

import numpy as np
import scipy

from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import Count, Parameters
from leafmosaic.statistics import doubts

COLUMNS = (
    *("id", "where", "quantity", "printed", "value", "low", "high", "verdict", "note"),
    *("kind", "also_passed_by", "passed_when_true"),
)
Kind = Literal["number", "words", "formula", "identity", "ours"]
REPRODUCED, DIFFERS, NEEDS_DATA = VERDICTS = ("reproduced", "differs", "needs-data")
OF_A_PAPER = ("number", "words", "formula")
"""The kinds of row that a paper claims."""

FALSE_ALARM = 1e-4
"""The chance that exact rows turn a true conclusion. A smaller gap is put down to chance."""
BY_CHANCE = "This differs by chance"

_THEORY = "theory"
_RELATION = re.compile(r"(>|<|!=|within) (\S+)")
_NORMAL_95 = 1.959964
_HOPELESS = 100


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
    true_worlds: Mapping[str, "Estimate | Finding"] = field(default_factory=dict)
    """The same for worlds built to make the claim true. Each is given at least our error."""
    samples: int | None = None
    """How many real images lie behind the estimate, to say how many more it would need."""

    @property
    def with_interval(self) -> Estimate | None:
        """The estimate, if it has an interval, of which an end may be infinite."""
        own = self.estimate
        return own if own and math.isfinite(own.value) and math.isfinite(own.error) else None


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

    @property
    def relation(self) -> tuple[str, float] | None:
        """Such as (">", 0), for words."""
        found = _RELATION.fullmatch(str(self.printed))
        return (found[1], float(found[2])) if found else None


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
    return "words" if claim.relation else "number"


def _verdict_on_words(relation: str, bound: float, low: float, high: float) -> str:
    holds, fails = {
        ">": (low > bound, high <= bound),
        "<": (high < bound, low >= bound),
        "!=": (low > bound or high < bound, low == high == bound),
        "within": (-bound < low and high < bound, low >= bound or high <= -bound),
    }[relation]
    return REPRODUCED if holds else DIFFERS if fails else NEEDS_DATA


def _target(claim: Claim, finding: Finding, estimate: Estimate) -> tuple[float, float, float]:
    """The number to be met, its rounding, and its own standard error if the paper measured it."""
    if finding.expected is not None:
        number, rounding = finding.expected, 0.0
    else:
        last_digit = 10.0 ** int(Decimal(str(claim.printed)).as_tuple().exponent)
        number, rounding = float(str(claim.printed)), 0.0 if claim.exact else last_digit / 2
    spread = finding.spread
    if spread is None:
        spread = float(estimate.error) * math.sqrt(estimate.samples)
    noise = spread / math.sqrt(claim.samples) if claim.samples else 0.0
    return number, rounding + 1e-9 * abs(number), noise


def _verdict(claim: Claim, finding: Finding) -> str:
    if not (estimate := finding.with_interval):
        return NEEDS_DATA
    low, high = float(estimate.low), float(estimate.high)
    if claim.relation:
        return _verdict_on_words(*claim.relation, low, high)
    number, rounding, noise = _target(claim, finding, estimate)
    room = rounding + _NORMAL_95 * noise
    if not low - room <= number <= high + room:
        return DIFFERS
    return REPRODUCED if math.isfinite(high - low) else NEEDS_DATA


def _errors_off(claim: Claim, finding: Finding) -> float:
    """The gap of an exact row in standard errors. NaN for words, and with no interval."""
    if claim.relation or not (estimate := finding.with_interval):
        return math.nan
    number, rounding, noise = _target(claim, finding, estimate)
    gap = abs(float(estimate.value) - number) - rounding
    error = estimate.error_towards(number) + noise
    return 0.0 if gap <= 0 else gap / error if error else math.inf


def _chance(claim: Claim, finding: Finding) -> float:
    """The two-sided p-value of that gap."""
    freedom = finding.estimate.freedom if finding.estimate else math.inf
    return float(2 * scipy.special.stdtr(freedom, -_errors_off(claim, finding)))


def _cause(claim: Claim, finding: Finding, changes: Sequence[str]) -> str:
    errors = _errors_off(claim, finding)
    gap = f"the gap is {errors:.1f} standard errors"
    if not claim.cause and _chance(claim, finding) > FALSE_ALARM:
        return f"{BY_CHANCE}, as one exact row in twenty does: {gap}."
    if changes:  # the causes were worked out for the default parameters and data
        known = f" Noted for the defaults: {claim.cause}" if claim.cause else ""
        return f"This run changes {', '.join(changes)}, which may be the cause.{known}"
    unknown = f"The cause is unknown: {gap}." if math.isfinite(errors) else "The cause is unknown."
    return str(claim.cause) or unknown


def _times_the_data(relation: str, bound: float, findings: Iterable[Finding]) -> float | None:
    """How much more data would take the intervals clear of the bound, or None if they are so."""
    factors = []
    for estimate in filter(None, (finding.with_interval for finding in findings)):
        value = abs(estimate.value) if relation == "within" else estimate.value
        with np.errstate(all="ignore"):
            is_rising = (value < bound) == (value == estimate.value)
            arm = estimate.high - estimate.value if is_rising else estimate.value - estimate.low
            factors.append(float(arm / (value - bound)) ** 2)
    most = max(factors, default=0)
    return most if 1 < most < math.inf else None


def _data_needed(claim: Claim, finding: Finding, worlds: Collection[Finding]) -> str:
    """What a test of words lacks if it is too noisy."""
    if not claim.relation or (verdict := _verdict(claim, finding)) == REPRODUCED:
        return ""

    def amount(factor: float) -> str:
        if factor > _HOPELESS:
            return f"over {_HOPELESS} times as much data, as it lies so near the bound"
        if finding.samples:
            enough = max(float(f"{factor * finding.samples:.2g}"), finding.samples + 1)
            return f"about {enough:,.0f} images, and we have {finding.samples}"
        return f"about {float(f'{max(factor, 1.1):.2g}'):,g} times as much data"

    exact = (Finding(Estimate.exact(own.estimate.value)) for own in worlds if own.estimate)
    if any(_verdict(claim, world) == DIFFERS for world in exact):
        return "A world where it is true misses the bound too, so more such data would not do."
    undecided = [world for world in worlds if _verdict(claim, world) == NEEDS_DATA]
    if factor := _times_the_data(*claim.relation, undecided):
        return f"A world where it is true would need {amount(factor)}."
    if verdict == NEEDS_DATA and (factor := _times_the_data(*claim.relation, [finding])):
        return f"At its present value it would need {amount(factor)}."
    return ""


def _remark(claim: Claim, finding: Finding, verdict: str, changes: Sequence[str]) -> str:
    """Why a row is not reproduced."""
    if verdict == REPRODUCED or finding.estimate is None:
        return ""
    if not (estimate := finding.with_interval):
        return "Too few or too small samples for an interval."
    if verdict == NEEDS_DATA and (why := doubts.reasons({"": estimate})):
        return f"The interval is open, so this is undecided: {why['']}."
    if verdict == NEEDS_DATA:
        return f"The interval includes {str(claim.printed).split()[1]}, so this is undecided."
    return _cause(claim, finding, changes)


def with_ends(estimate: Estimate | None) -> list[float]:
    """The columns value, low and high of a table."""
    if estimate is None:
        return [math.nan] * 3
    return [float(number) for number in (estimate.value, estimate.low, estimate.high)]


def _in_place_of(finding: Finding, given: Estimate | Finding) -> Finding:
    return given if isinstance(given, Finding) else replace(finding, estimate=given)


def _with_our_data(world: Finding, ours: Estimate | None) -> Finding:
    """Simulated images are more alike than real ones, so their own interval would flatter."""
    own = world.estimate
    if own is None or ours is None or not ours.margin > own.margin:
        return world
    return replace(world, estimate=replace(ours.unbounded(), value=own.value, samples=own.samples))


def judge(
    identifier: str, claim: Claim, finding: Finding, changes: Sequence[str] = ()
) -> dict[str, Any]:
    """The row of claims.csv, with NaN for missing numbers. `changes` are those to the defaults.

    Beside the columns it has "controls" and "true_worlds", with the value, interval and verdict of
    each; "chances", the p-values of an exact row and of those; and "needs", the data that it lacks.
    """
    printed = f"{finding.expected:.6g}" if claim.printed == _THEORY else claim.printed
    tried = {
        "controls": {k: _in_place_of(finding, own) for k, own in finding.controls.items()},
        "true_worlds": {
            k: _with_our_data(_in_place_of(finding, own), finding.estimate)
            for k, own in finding.true_worlds.items()
        },
    }
    verdict = _verdict(claim, finding)
    needs = _data_needed(claim, finding, tried["true_worlds"].values())
    notes = [_remark(claim, finding, verdict, changes), needs, claim.note, finding.note]
    values = [identifier, claim.where, claim.quantity, printed, *with_ends(finding.estimate)]
    values += [verdict, " ".join(" ".join(notes).split()), _kind(claim)]
    judged, chances = {}, {}
    for key, each in tried.items():
        judged[key] = {k: [*with_ends(v.estimate), _verdict(claim, v)] for k, v in each.items()}
        chances[key] = [_chance(claim, own) for own in each.values()]
        values.append(" ".join(name for name, own in judged[key].items() if own[-1] == REPRODUCED))
    chances["own"] = [_chance(claim, finding)]
    return dict(zip(COLUMNS, values, strict=True)) | judged | {"chances": chances, "needs": needs}


def tally(rows: Iterable[Mapping[str, Any]], kinds: Sequence[str] = OF_A_PAPER) -> Counter[str]:
    """The verdicts of the rows of these kinds. Those that differ by chance count as BY_CHANCE."""
    own = (row for row in rows if row["kind"] in kinds)
    return Counter(
        BY_CHANCE if row["note"].startswith(BY_CHANCE) else row["verdict"] for row in own
    )
