"""Where each step's outputs go, below the run's folder."""

from typing import Any

SAMPLES = "work/generate/{name}.samples"
SUMS = "work/measure/{name}.npz"
NUMBERS = "work/fit/{name}.npz"
PNG = "figures/{name}.png"
PDF = "figures/{name}.pdf"
SUMMARY = "work/plot/{name}.json"
TABLE = "tables/{name}.csv"
CLAIMS = "claims.csv"
RECORD = "run.json"
REPORT = "report.html"
SWEEP = "sweep.csv"
SWEEP_THEORY = "sweep-theory.csv"
SWEEP_PLOTS = "figures/sweep"
PLAN = "work/plan.json"
LOCK = "work/lock"

OUTPUTS = {
    "generate": [SAMPLES],
    "measure": [SUMS],
    "fit": [NUMBERS],
    "plot": [PNG, PDF, SUMMARY],
    "tabulate": [TABLE],
    "sweep": [SWEEP, SWEEP_THEORY, SWEEP_PLOTS],
    "claims": [CLAIMS, RECORD],
    "page": [REPORT],
}


def log(rule: str) -> str:
    return f"logs/{rule}/{{name}}.log" if "{name}" in OUTPUTS[rule][0] else f"logs/{rule}.log"


def group(wildcards: Any) -> str:
    """The ensemble's name. On a cluster, a shard and its measurements then make one job."""
    return wildcards.name.partition("-")[0]
