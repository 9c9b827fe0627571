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
from leafmosaic.settings.resources import CONFIG, PACKAGE, RESOURCES

OUT = Path(config.get("out", "results/calibration"))
SEEDS = range(int(config.get("seeds", calibration.SEEDS)))
WORLDS = config.get("worlds", calibration.worlds())
IS_WHOLE = not {"seeds", "worlds"} & set(config)

TRIALS = {
    "seeds": expand(OUT / "seed-{seed}/conclusions.csv", seed=SEEDS),
    "worlds": expand(OUT / "world-{world}/conclusions.csv", world=WORLDS),
}
# After any edit a run is started again, and redoes what its own stamps call stale.
SOURCES = [*PACKAGE.rglob("*.py"), *CONFIG.rglob("*.yaml"), *RESOURCES.glob("*/*")]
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


rule world:
    input:
        lambda wildcards: worlds.sources(wildcards.world),
    output:
        directory(OUT / "worlds/{world}"),
    run:
        worlds.write(wildcards.world, Path(output[0]))


rule trial:
    input:
        SOURCES,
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
        SOURCES,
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
