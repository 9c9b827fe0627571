"""Turns config into a plan and runs it. Hydra and Snakemake are imported nowhere else."""
