rule plot:
    """One figure."""
    input:
        PLAN.inputs("plot"),
    output:
        report(
            layout.PNG,
            caption="../report/figure.rst",
            category=PLAN.field("plot", "paper"),
            labels=lambda wildcards: {"figure": PLAN.field("plot", "title")(wildcards)},
        ),
        layout.PDF,
        layout.SUMMARY,
    log:
        layout.log("plot"),
    params:
        stamp=PLAN.stamp("plot"),
        caption=PLAN.field("plot", "caption"),
    run:
        PLAN.run("plot", wildcards, log[0])


rule tabulate:
    """One table."""
    input:
        PLAN.inputs("tabulate"),
    output:
        layout.TABLE,
    log:
        layout.log("tabulate"),
    params:
        stamp=PLAN.stamp("tabulate"),
    run:
        PLAN.run("tabulate", wildcards, log[0])


rule sweep:
    """The table of a sweep, and a plot of each quantity."""
    input:
        PLAN.inputs("sweep"),
    output:
        layout.SWEEP,
        layout.SWEEP_THEORY,
        directory(layout.SWEEP_PLOTS),
    log:
        layout.log("sweep"),
    params:
        stamp=PLAN.stamp("sweep"),
    run:
        PLAN.run("sweep", wildcards, log[0])
