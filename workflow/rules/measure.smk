rule measure:
    """The sums of one statistic over one shard, batch by batch."""
    input:
        PLAN.inputs("measure"),
    output:
        layout.SUMS,
    log:
        layout.log("measure"),
    group:
        layout.group
    params:
        stamp=PLAN.stamp("measure"),
    run:
        PLAN.run("measure", wildcards, log[0])
