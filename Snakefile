from leafmosaic.pipeline import launch, layout

PLAN = launch.adopt(workflow, config)


workdir: PLAN.folder


report: "workflow/report/workflow.rst"


rule all:
    input:
        PLAN.targets,
    localrule: True


include: "workflow/rules/generate.smk"
include: "workflow/rules/measure.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/plot.smk"
include: "workflow/rules/report.smk"


localrules:
    fit,
    plot,
    tabulate,
    sweep,
    claims,
    page,
