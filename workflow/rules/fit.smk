rule fit:
    """The numbers of one figure or table, with their intervals. A sweep has one for each point."""
    input:
        # The ensembles under `measure:` and `show:` in config/{paper}/{figure}.yaml.
        sums=RUN.outputs_of("measure", read_by="fit"),
        shown_samples=RUN.outputs_of("generate", read_by="fit"),
    output:
        RUN.path("work/fit/{paper}/{figure}.{stamp}.npz"),
    log:
        RUN.path("logs/fit/{paper}/{figure}.{stamp}.log"),
    priority: 1
    localrule: True
    shell:
        STEP
