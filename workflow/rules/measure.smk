rule measure:
    """The sums of one statistic over one shard. It goes first, so that few shards are held."""
    input:
        samples=RUN.outputs_of("generate", for_rule="measure"),
    output:
        RUN.path("work/measure/{name}.npz"),
    log:
        RUN.path("logs/measure/{name}.log"),
    priority: 2
    group:
        RUN.ensemble
    resources:
        mem_mb=RUN.value("measure", "memory_mb"),
        samples_mb=RUN.value("measure", "samples_mb"),
    run:
        RUN.do("measure", wildcards)
