rule sweep:
    """The tables and page of a sweep. It also draws figures/sweep/QUANTITY.png for each quantity."""
    input:
        points=RUN.outputs_of("fit", read_by="sweep"),
        request=RUN.request("sweep"),
    output:
        RUN.path("sweep.csv"),
        RUN.path("sweep-theory.csv"),
        RUN.path("sweep.html"),
        RUN.path("work/sweep.json"),
    log:
        RUN.path("logs/sweep.log"),
    localrule: True
    shell:
        STEP
