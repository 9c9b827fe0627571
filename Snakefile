# The workflow is in workflow/Snakefile. An included rule cannot be the default, so here is one.
from leafmosaic._shared.resources import ROOT as HOME


include: "workflow/Snakefile"


rule reproduce:
    input:
        RUN.targets,
    localrule: True
