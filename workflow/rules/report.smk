rule claims:
    """The verdict on every claim, and the record of what made the run."""
    input:
        numbers=RUN.outputs_of("fit", for_rule="claims"),
    output:
        report(RUN.path("claims.csv"), caption="../report/claims.rst", category="Claims"),
        RUN.path("run.json"),
        RUN.path("conclusions.csv"),
    log:
        RUN.path("logs/claims.log"),
    localrule: True
    run:
        RUN.do("claims", wildcards)


rule page:
    """The whole run as one page."""
    input:
        claims=RUN.outputs_of("claims", for_rule="page"),
        figures=RUN.outputs_of("plot", for_rule="page"),
        tables=RUN.outputs_of("tabulate", for_rule="page"),
    output:
        RUN.path("report.html"),
    log:
        RUN.path("logs/page.log"),
    localrule: True
    run:
        RUN.do("page", wildcards)
