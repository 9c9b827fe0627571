"""Config, plan, jobs, claims and report: the only code that knows Hydra or Snakemake."""
