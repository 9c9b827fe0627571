usage:
  mandatory-flags:
    desc: Install the leafmosaic package beside Snakemake first. Its jobs only wait for warm processes, so threads serve them.
    flags: --force-use-threads --scheduler greedy
  software-stack-deployment:
    conda: false
    apptainer: false
  report: true
