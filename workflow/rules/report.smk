rule claims:
    """The verdict on every claim, and the record of what made the run."""
    input:
        numbers=RUN.outputs_of("fit", read_by="claims"),
        request=RUN.request("claims"),
    output:
        report(RUN.path("claims.csv"), caption="../report/claims.rst", category="Claims"),
        RUN.path("run.json"),
        RUN.path("conclusions.csv"),
    log:
        RUN.path("logs/claims.log"),
    localrule: True
    shell:
        STEP


rule page:
    """The whole run as one page."""
    input:
        claims=RUN.outputs_of("claims", read_by="page"),
        figures=RUN.outputs_of("plot", read_by="page"),
        tables=RUN.outputs_of("tabulate", read_by="page"),
        request=RUN.request("page"),
    output:
        RUN.path("report.html"),
    log:
        RUN.path("logs/page.log"),
    localrule: True
    shell:
        STEP
