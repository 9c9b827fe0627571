# `make calibrate`: tries every conclusion at ten seeds, and in worlds where its answer is known.
#
#   world  config/worlds/NAME.yaml         ->  worlds/NAME/, files in a data set's own format
#   trial  `leafmosaic reproduce` on those ->  world-NAME/conclusions.csv
#   seed   the same on the stored data     ->  seed-N/conclusions.csv
#
# Keys for --config: out=DIR, seeds=COUNT and worlds=[NAME,...]. Only a whole table is stored.
import sys

from leafmosaic.papers import calibration
from leafmosaic.pipeline import worlds
from leafmosaic._shared.resources import CONFIG, PACKAGE, RESOURCES

OUT = Path(config.get("out", "results/calibration"))
SEEDS = range(int(config.get("seeds", calibration.SEEDS)))
WORLDS = config.get("worlds", calibration.worlds())
IS_WHOLE = not {"seeds", "worlds"} & set(config)

TRIALS = {
    "seeds": expand(OUT / "seed-{seed}/conclusions.csv", seed=SEEDS),
    "worlds": expand(OUT / "world-{world}/conclusions.csv", world=WORLDS),
}
SOURCES = {
    "all": [*PACKAGE.rglob("*.py"), *CONFIG.rglob("*.yaml"), *RESOURCES.glob("*/*")],
    "drawing": [
        *(p for name in ("models", "geometry", "io") for p in (PACKAGE / name).rglob("*.py")),
        *(p for name in ("model", "shared") for p in (CONFIG / name).glob("*.yaml")),
        worlds.__file__,
    ],
}
REPRODUCE = "{params.python:q} -m leafmosaic reproduce {params.words:q} --cores {threads}"
REPRODUCE += " --out {params.out:q} -- conclusions.csv > {log:q} 2>&1"


rule all:
    """Fails if a verdict turns with the seed, or is wrong in a world."""
    input:
        *TRIALS.values(),
        table=calibration.STORED if IS_WHOLE else OUT / "calibration.csv",
    run:
        if misses := calibration.misses(calibration.read(Path(input.table))):
            raise WorkflowError("\n".join(misses))


rule sources:
    """After an edit each run is started again, and redoes what its own stamps call stale."""
    input:
        lambda wildcards: SOURCES[wildcards.kind],
    output:
        touch(OUT / "sources/{kind}"),


rule world:
    input:
        OUT / "sources/drawing",
        CONFIG / "worlds/{world}.yaml",
    output:
        directory(OUT / "worlds/{world}"),
    params:
        python=sys.executable,
    shell:
        "{params.python:q} -m leafmosaic.pipeline.worlds {wildcards.world:q} {output:q}"


rule trial:
    input:
        OUT / "sources/all",
        images=OUT / "worlds/{world}",
    output:
        OUT / "world-{world}/conclusions.csv",
    log:
        OUT / "logs/world-{world}.log",
    params:
        python=sys.executable,
        words=lambda wildcards, input: worlds.words(wildcards.world, Path(input.images)),
        out=subpath(output[0], parent=True),
    shell:
        REPRODUCE


rule seed:
    input:
        OUT / "sources/all",
    output:
        OUT / "seed-{seed}/conclusions.csv",
    log:
        OUT / "logs/seed-{seed}.log",
    params:
        python=sys.executable,
        words=lambda wildcards: [*calibration.items(), f"seed={wildcards.seed}"],
        out=subpath(output[0], parent=True),
    shell:
        REPRODUCE


rule table:
    input:
        **TRIALS,
    output:
        OUT / "calibration.csv",
    run:
        seeds = dict(zip(SEEDS, map(Path, input.seeds)))
        calibration.write(Path(output[0]), seeds, dict(zip(WORLDS, map(Path, input.worlds))))


rule store:
    input:
        OUT / "calibration.csv",
    output:
        calibration.STORED,
    shell:
        "cp {input:q} {output:q}"
