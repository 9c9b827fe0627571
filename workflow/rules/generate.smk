rule generate:
    """One shard of an ensemble's samples, whose stamp is {drawn}. It is deleted once measured."""
    input:
        # Only for a model that takes its greys from the user's own natural images.
        grey_law=RUN.outputs_of("measure", read_by="generate"),
    output:
        temp(RUN.path("work/generate/{ensemble}/{shard}.{drawn}.samples")),
    log:
        RUN.path("logs/generate/{ensemble}/{shard}.{drawn}.log"),
    group:
        # On a cluster, a shard and its measurements are one job.
        "{ensemble}"
    resources:
        mem_mb=RUN.value("generate", "memory_mb"),
        samples_mb=RUN.value("generate", "samples_mb"),
    shell:
        STEP
