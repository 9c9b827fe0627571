rule generate:
    """One shard of an ensemble's samples."""
    input:
        PLAN.inputs("generate"),
    output:
        layout.SAMPLES,
    log:
        layout.log("generate"),
    group:
        layout.group
    params:
        stamp=PLAN.stamp("generate"),
    run:
        PLAN.run("generate", wildcards, log[0])
