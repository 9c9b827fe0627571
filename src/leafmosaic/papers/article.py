"""Arranges a run as an article: each paper's conclusions, with their figures and evidence."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from leafmosaic._shared.resources import REPORT_FILES
from leafmosaic.papers import claims, conclusions
from leafmosaic.plot import pages
from leafmosaic.plot.pages import render

_KINDS = {
    "number": "A number printed in the paper",
    "words": "Said in the paper",
    "formula": "A formula, against our simulation",
    "ours": "In no paper",
    "identity": "True by construction, or a repeat",
}
_MODELS = {
    "dead_leaves": "Dead leaves",
    "poisson_line": "Poisson lines",
    "johnson_mehl": "Johnson–Mehl cells",
    "bombing": "Bombing",
    "cascade": "Cascade",
    "nested_leaves": "Nested leaves",
}
"""The samples in workflow/report/models, at each model's defaults; the cascade as its logarithm."""

Keys = Mapping[str, Any]


def page(
    items: Sequence[Keys], judged: Sequence[Keys], papers: Mapping[str, Keys], **others: Any
) -> str:
    """A figure stands with the first conclusion that names it, or else at the end of its paper."""
    rows = {row["id"]: row for item in items for row in item["claims"]}
    figures = {item["name"]: item for item in items if not item["placeholder"]}
    unplaced, found = dict(figures), []
    for each in judged:
        defined, trials = each["defined"], each["trials"]
        counted = conclusions.standings(defined, rows)
        placed = {
            "groups": {
                words: [rows[key] | {"standing": counted[key]} for key in ids if key in rows]
                for words, ids in defined.groups.items()
            },
            "tests": len(counted),
            "seeds": Counter(trial["verdict"] for trial in trials if not trial["world"]),
            "figure": figures.get(defined.figure),
            "shows_figure": unplaced.pop(defined.figure, None) is not None,
        }
        found.append({**each, **placed})
    sections = [
        {
            **paper,
            "key": key,
            "conclusions": [each for each in found if each["paper"] == key],
            "others": [item for item in unplaced.values() if item["paper"] == key],
            "placeholders": [i for i in items if i["placeholder"] and i["paper"] == key],
        }
        for key, paper in papers.items()
    ]
    verdicts = Counter(each["verdict"] for each in judged)
    return render(
        "page.html",
        items=items,
        figures=list(figures.values()),
        papers=[s for s in sections if s["conclusions"] or s["others"] or s["placeholders"]],
        shorts={key: paper["short"] for key, paper in papers.items()},
        conclusions=found,
        tally={verdict: verdicts[verdict] for verdict in conclusions.VERDICTS},
        counts={k: claims.tally(rows.values(), [k]) for k in _KINDS if k != "identity"},
        by_chance=claims.BY_CHANCE,
        kinds=_KINDS,
        verdicts={verdict: verdict for verdict in claims.VERDICTS},
        changes=list(dict.fromkeys(change for item in items for change in item["changes"])),
        data=sorted({note for item in items for note in item["data"] if "Simulated" not in note}),
        models={
            title: pages.picture((REPORT_FILES / f"models/{name}.webp").read_bytes())
            for name, title in _MODELS.items()
        },
        **others,
    )
