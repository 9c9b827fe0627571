rule plot:
    """One figure, the numbers that it plots, and what the report needs of it."""
    input:
        numbers=RUN.outputs_of("fit", read_by="plot"),
        request=RUN.request("plot"),
    output:
        report(
            RUN.path("figures/{paper}/{figure}.png"),
            caption="../report/figure.rst",
            category=RUN.value("plot", "paper"),
            labels=lambda wildcards: {"figure": RUN.value("plot", "title")(wildcards)},
        ),
        RUN.path("figures/{paper}/{figure}.pdf"),
        RUN.path("figures/{paper}/{figure}.csv"),
        RUN.path("work/plot/{paper}/{figure}.json"),
        RUN.path("work/plot/{paper}/{figure}.webp"),
    log:
        RUN.path("logs/plot/{paper}/{figure}.log"),
    localrule: True
    params:
        caption=lambda wildcards: binding.as_rst(RUN.value("plot", "caption")(wildcards)),
    shell:
        STEP


rule tabulate:
    """One table."""
    input:
        numbers=RUN.outputs_of("fit", read_by="tabulate"),
        request=RUN.request("tabulate"),
    output:
        RUN.path("tables/{paper}/{figure}.csv"),
    log:
        RUN.path("logs/tabulate/{paper}/{figure}.log"),
    localrule: True
    shell:
        STEP
