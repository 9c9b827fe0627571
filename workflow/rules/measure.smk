def samples_of_shard(wildcards):
    """A data set, such as `natural`, is read from the user's own files instead."""
    if wildcards.ensemble in binding.DATA_SETS:
        return []
    return RUN.path("work/generate/{ensemble}/{shard}.{drawn}.samples").format(**wildcards)


rule measure:
    """The sums of one statistic over one shard. It goes first, so that few shards are held."""
    input:
        samples=samples_of_shard,
    output:
        RUN.path("work/measure/{ensemble}/{shard}.{drawn}.{statistic}.{stamp}.npz"),
    log:
        RUN.path("logs/measure/{ensemble}/{shard}.{drawn}.{statistic}.{stamp}.log"),
    priority: 2
    group:
        "{ensemble}"
    resources:
        mem_mb=RUN.value("measure", "memory_mb"),
        samples_mb=RUN.value("measure", "samples_mb"),
    shell:
        STEP
