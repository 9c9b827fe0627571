"""Where each step's outputs go, below the run's folder."""

SAMPLES = "work/generate/{name}.samples"
SUMS = "work/measure/{name}.npz"
NUMBERS = "work/fit/{name}.npz"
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
TICKET = f"{STAMPS}/ticket"

OUTPUTS = {
    "generate": [SAMPLES],
    "measure": [SUMS],
    "fit": [NUMBERS],
    "plot": [PNG, PDF, PLOTTED, SUMMARY, PREVIEW],
    "tabulate": [TABLE],
    "sweep": [SWEEP, SWEEP_THEORY, SWEEP_PAGE, SWEEP_NOTES],
    "claims": [CLAIMS, RECORD, CONCLUSIONS],
    "page": [REPORT],
}


def _of_step(folder: str, rule: str, name: str, suffix: str) -> str:
    return f"{folder}/{rule}/{name}{suffix}" if name else f"{folder}/{rule}{suffix}"


def log(rule: str, name: str) -> str:
    return _of_step("logs", rule, name, ".log")


def stamp(rule: str, name: str) -> str:
    return _of_step(STAMPS, rule, name, ".json")


def outputs(rule: str, name: str) -> list[str]:
    return [pattern.format(name=name) for pattern in OUTPUTS[rule]]
