"""Where each step's files go, below the run's folder. The rules in workflow/ name the same."""

from collections.abc import Mapping

_SHARD = "{ensemble}/{shard}.{drawn}"
_ITEM = "{paper}/{figure}"
_JOBS = {
    "generate": f"generate/{_SHARD}",
    "measure": f"measure/{_SHARD}.{{statistic}}.{{stamp}}",
    "fit": f"fit/{_ITEM}.{{stamp}}",
    "plot": f"plot/{_ITEM}",
    "tabulate": f"tabulate/{_ITEM}",
}

SAMPLES = "work/generate"
PNG = "figures/{name}.png"
PDF = "figures/{name}.pdf"
SUMMARY = "work/plot/{name}.json"
PLOTTED = "figures/{name}.csv"
PREVIEW = "work/plot/{name}.webp"
TABLE = "tables/{name}.csv"
CLAIMS = "claims.csv"
CONCLUSIONS = "conclusions.csv"
RECORD = "run.json"
REPORT = "report.html"
SWEEP = "sweep.csv"
SWEEP_THEORY = "sweep-theory.csv"
SWEEP_PLOTS = "figures/sweep"
SWEEP_PAGE = "sweep.html"
SWEEP_NOTES = "work/sweep.json"
PLAN = "work/plan.json"
LOCK = "work/lock"
STAMPS = "stamps"
"""Outside work/, which may be deleted, and not hidden, so that a copy of the folder has it."""
SPARE_STAMPS = "work/stamps"
"""Still tells our files from edited ones if stamps/ is deleted."""
REQUESTS = ".snakemake/leafmosaic"
REPLACED = "replaced"
"""Copies of the files that were taken for ours by their looks alone."""

_WORK = {"generate": ".samples", "measure": ".npz", "fit": ".npz"}
PUBLIC = {
    "plot": [PNG, PDF, PLOTTED, SUMMARY, PREVIEW],
    "tabulate": [TABLE],
    "sweep": [SWEEP, SWEEP_THEORY, SWEEP_PAGE, SWEEP_NOTES],
    "claims": [CLAIMS, RECORD, CONCLUSIONS],
    "page": [REPORT],
}
"""The rules whose files have fixed names, without a stamp."""


def wildcards_of(name: str) -> dict[str, str]:
    """Those of an item called PAPER/FIGURE."""
    paper, _, figure = name.partition("/")
    return {"paper": paper, "figure": figure}


def log(rule: str, wildcards: Mapping[str, str]) -> str:
    return f"logs/{_JOBS.get(rule, rule).format_map(wildcards)}.log"


def outputs(rule: str, wildcards: Mapping[str, str]) -> list[str]:
    if rule in PUBLIC:
        return [path.format(name=_ITEM.format_map(wildcards)) for path in PUBLIC[rule]]
    return [f"work/{_JOBS[rule].format_map(wildcards)}{_WORK[rule]}"]
