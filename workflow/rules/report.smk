rule claims:
    """The verdict on every claim, and the record of what made the run."""
    input:
        PLAN.inputs("claims"),
    output:
        report(layout.CLAIMS, caption="../report/claims.rst", category="Claims"),
        layout.RECORD,
    log:
        layout.log("claims"),
    params:
        stamp=PLAN.stamp("claims"),
    run:
        PLAN.run("claims", wildcards, log[0])


rule page:
    """The whole run as one page."""
    input:
        PLAN.inputs("page"),
    output:
        layout.REPORT,
    log:
        layout.log("page"),
    params:
        stamp=PLAN.stamp("page"),
    run:
        PLAN.run("page", wildcards, log[0])
