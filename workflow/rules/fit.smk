rule fit:
    """The numbers of one figure, table or point of a sweep, with their intervals."""
    input:
        sums=RUN.outputs_of("measure", for_rule="fit"),
        shown_samples=RUN.outputs_of("generate", for_rule="fit"),
    output:
        RUN.path("work/fit/{name}.npz"),
    log:
        RUN.path("logs/fit/{name}.log"),
    priority: 1
    localrule: True
    run:
        RUN.do("fit", wildcards)
