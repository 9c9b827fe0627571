rule fit:
    """The numbers of one figure, table or point of a sweep, with their intervals."""
    input:
        PLAN.inputs("fit"),
    output:
        layout.NUMBERS,
    log:
        layout.log("fit"),
    params:
        stamp=PLAN.stamp("fit"),
    run:
        PLAN.run("fit", wildcards, log[0])
