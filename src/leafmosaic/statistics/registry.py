"""The statistics by name, from config/measure.yaml and users' files, and what each reports.

An entry's keys that begin with "_" are explained at the top of that file.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from leafmosaic._shared import catalog
from leafmosaic._shared.arrays import Sample
from leafmosaic._shared.batches import Batches
from leafmosaic._shared.code import is_outside, locate
from leafmosaic._shared.errors import InputError, suggestion
from leafmosaic._shared.estimate import Estimate
from leafmosaic._shared.parameters import TARGET
from leafmosaic.statistics.base import KINDS, Statistic
from leafmosaic.statistics.reports import Quantities, Quantity

Entry = Mapping[str, Any]
Changes = Mapping[str, Mapping[str, Any]]
"""Keys and their values, for each statistic."""
Wanted = str | Statistic | Iterable[str | Statistic] | Mapping[str, Statistic] | None

_AUTO = "auto"


def class_of(entry: Entry) -> type[Statistic]:
    found = locate(entry[TARGET])
    if not (isinstance(found, type) and issubclass(found, Statistic)):
        raise InputError(f"{entry[TARGET]} is not a subclass of leafmosaic.Statistic")
    return found


def _forms(entry: Entry) -> list[Entry]:
    """The entry as it is for a user's data, if that differs, and as it is for a model's."""
    if not (changed := entry.get("_measure_")):
        return [entry]
    fields = class_of({**entry, **changed}).model_fields
    return [{k: v for k, v in entry.items() if k in fields or k[0] == "_"} | changed, entry]


def kinds_of(entry: Entry) -> list[str]:
    return [kind for kind in KINDS if any(kind in class_of(form).kinds for form in _forms(entry))]


def _borrows_class(entry: Entry) -> bool:
    """Whether a user's file gives keys of its own to a shipped class."""
    return bool(entry.get("_own_")) and not is_outside(entry[TARGET])


def _refusal(name: str, kinds: Iterable[str], kind: str) -> InputError:
    return InputError(f"{name} is a statistic of the kind {' or '.join(kinds)}, not {kind}")


def _entry_for(name: str, kind: str) -> Entry:
    known = catalog.statistic_keys()
    if not isinstance(name, str):
        raise InputError(f"statistics: {name!r} is neither a name nor an instance of Statistic")
    if name not in known:
        offered = [other for other, entry in known.items() if kind in kinds_of(entry)]
        raise InputError(f"unknown statistic '{name}'. {suggestion(name, offered)}")
    for form in _forms(known[name]):
        if kind in class_of(form).kinds or _borrows_class(form):
            return form
    raise _refusal(name, kinds_of(known[name]), kind)


def _by_name(wanted: Wanted) -> dict[str, Any]:
    """Names and instances. An instance of EdgeShare is called edge_share, unless in a dict."""
    if isinstance(wanted, Mapping):
        return {name: s if isinstance(s, Statistic) else name for name, s in wanted.items()}
    found: dict[str, Any] = {}
    for each in [wanted] if isinstance(wanted, str | Statistic | type) else wanted or ():
        words = re.findall(r"[A-Z]+(?![a-z])\d*|[A-Z]?[^\WA-Z_]+", type(each).__name__)
        name = "_".join(words).lower() if isinstance(each, Statistic) else str(each)
        if found.setdefault(name, each) != each:
            raise InputError(f"two statistics are called {name}: give a dict that names each")
    return found


class Request:
    """The statistics that are wanted of one kind of a user's data, with `changes` to their keys."""

    def __init__(self, kind: str, wanted: Wanted, changes: Changes, usual: Iterable[str]) -> None:
        chosen, self.kind, self._changes = _by_name(wanted) or _by_name(usual), kind, changes
        self._given = {name: s for name, s in chosen.items() if isinstance(s, Statistic)}
        self.entries = {
            name: {} if name in self._given else _entry_for(each, kind)
            for name, each in chosen.items()
        }
        for name, statistic in self._given.items():
            if kind not in type(statistic).kinds:
                raise _refusal(name, sorted(type(statistic).kinds), kind)
        for name in changes.keys() - chosen.keys():
            _entry_for(name, kind)
            raise InputError(f"{name} has settings, but is not among the statistics asked for")

    def includes(self, base: type) -> bool:
        return any(issubclass(self._class(name), base) for name in self.entries)

    def is_default(self, name: str, key: str) -> bool:
        """Whether this key has its shipped value, and not one that the user chose."""
        is_users = name in self._given or self.entries[name].get("_own_")
        return not is_users and key not in self._changes.get(name, {})

    def statistics(self, first: Sample) -> dict[str, Statistic]:
        """Keys that are "auto" follow the `first` sample."""
        return {name: self._built(name, first) for name in self.entries}

    def _class(self, name: str) -> type[Statistic]:
        return type(self._given[name]) if name in self._given else class_of(self.entries[name])

    def _built(self, name: str, first: Sample) -> Statistic:
        if name in self._given and name not in self._changes:
            return self._given[name]
        keys = dict(self._given.get(name, self.entries[name])) | dict(self._changes.get(name, {}))
        keys = {key: value for key, value in keys.items() if key[:1] != "_"}
        if open_keys := [key for key, v in keys.items() if isinstance(v, str) and v == _AUTO]:
            suited = self._class(name).keys_suited_to(first)
            keys |= {key: suited[key] for key in open_keys if key in suited}
        return self._class(name).checked(keys, f"measure.{name}")


class Row(NamedTuple):
    """A single number, the statistic that gave it, and what that calls it."""

    quantity: Quantity
    statistic: str
    key: str


def report(
    measured: Mapping[str, Batches], entries: Mapping[str, Entry], *, or_curves: bool = False
) -> dict[str, Row]:
    """The quantities by name. With `or_curves`, a statistic that has none gives its curves' points.

    Those of a variant, and those whose names are taken, begin with their statistic's name.
    """
    rows: dict[str, Row] = {}

    def add(name: str, own: Quantities) -> None:
        is_prefixed = entries[name].get("_variant_") or not rows.keys().isdisjoint(own)
        rows.update({f"{name}.{k}" if is_prefixed else k: Row(q, name, k) for k, q in own.items()})

    # A user's entry for a shipped class also has the mean of each single sum. Released files rely
    # on these and on their names, so its class's quantities take their names last.
    last = {}
    for name, batches in measured.items():
        own = _quantities(name, batches, entries[name])
        own = _points_of_curves(batches) if or_curves and not own else own
        if _borrows_class(entries[name]) and not entries[name].get("_quantities_"):
            means = {k: Quantity(batches.mean(k)) for k, v in batches.total.items() if not v.ndim}
            own, last[name] = means, {key: own[key] for key in own if key not in means}
        add(name, own)
    for name, own in last.items():
        add(name, own)
    return rows


def is_shipped(statistic: Statistic, entry: Entry) -> bool:
    """Whether leafmosaic named its quantities, so that its theory of those names applies."""
    return not is_outside(entry.get("_quantities_") or f"{type(statistic).__module__}.")


def _quantities(name: str, batches: Batches, entry: Entry) -> Quantities:
    source = locate(entry["_quantities_"]) if entry.get("_quantities_") else type(batches.statistic)
    is_class = isinstance(source, type) and issubclass(source, Statistic)
    given = source.quantities(batches.statistic, batches) if is_class else source(batches)
    if not isinstance(given, Mapping):
        raise InputError(f"measure.{name}: its quantities must be a dict, not {given!r:.40}")
    found: Quantities = {}
    for key, each in given.items():
        quantity = each if isinstance(each, Quantity) else Quantity(each)
        if not isinstance(quantity.estimate, Estimate):
            raise InputError(f"measure.{name}: {key} must be an Estimate, as batches.mean() gives")
        found |= quantity.entries(key)
    return found


def _points_of_curves(batches: Batches) -> Quantities:
    found: Quantities = {}
    for curve in type(batches.statistic).curves(batches.statistic, batches):
        y = curve.y
        if curve.x and isinstance(y, Estimate) and y.value.ndim == 1:
            named = Quantity(y).series(f"{curve.name}_", curve.x.values[: len(y.value)])
            is_plain = len(named) == len(curve.x.values) and re.fullmatch(r"[\w.]*", "".join(named))
            found |= named if is_plain else Quantity(y).entries(curve.name)
    return found


def estimates(batches: Batches) -> dict[str, Estimate]:
    """A statistic's own quantities, with plain intervals."""
    return {key: row.quantity.estimate for key, row in report({"": batches}, {"": {}}).items()}
