rule generate:
    """One shard of an ensemble's samples. It is deleted once it is measured."""
    input:
        grey_law=RUN.outputs_of("measure", for_rule="generate"),
    output:
        temp(RUN.path("work/generate/{name}.samples")),
    log:
        RUN.path("logs/generate/{name}.log"),
    group:
        RUN.ensemble
    resources:
        mem_mb=RUN.value("generate", "memory_mb"),
        samples_mb=RUN.value("generate", "samples_mb"),
    run:
        RUN.do("generate", wildcards)
