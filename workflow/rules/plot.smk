rule plot:
    """One figure, the numbers that it plots, and what the report needs of it."""
    input:
        numbers=RUN.outputs_of("fit", for_rule="plot"),
    output:
        report(
            RUN.path("figures/{name}.png"),
            caption="../report/figure.rst",
            category=RUN.value("plot", "paper"),
            labels=lambda wildcards: {"figure": RUN.value("plot", "title")(wildcards)},
        ),
        RUN.path("figures/{name}.pdf"),
        RUN.path("figures/{name}.csv"),
        RUN.path("work/plot/{name}.json"),
        RUN.path("work/plot/{name}.webp"),
    log:
        RUN.path("logs/plot/{name}.log"),
    localrule: True
    params:
        caption=RUN.value("plot", "caption"),
    run:
        RUN.do("plot", wildcards)


rule tabulate:
    """One table."""
    input:
        numbers=RUN.outputs_of("fit", for_rule="tabulate"),
    output:
        RUN.path("tables/{name}.csv"),
    log:
        RUN.path("logs/tabulate/{name}.log"),
    localrule: True
    run:
        RUN.do("tabulate", wildcards)


rule sweep:
    """The tables and page of a sweep. It also draws figures/sweep/QUANTITY.png for each quantity."""
    input:
        points=RUN.outputs_of("fit", for_rule="sweep"),
    output:
        RUN.path("sweep.csv"),
        RUN.path("sweep-theory.csv"),
        RUN.path("sweep.html"),
        RUN.path("work/sweep.json"),
    log:
        RUN.path("logs/sweep.log"),
    localrule: True
    run:
        RUN.do("sweep", wildcards)
