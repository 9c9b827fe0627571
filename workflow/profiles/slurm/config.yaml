executor: slurm
jobs: 100
latency-wait: 60
# A shard and its measurements go to a node as one job. The other steps are small and stay local.
local-cores: 2
default-resources:
  mem_mb: 1000
  runtime: 10
set-resources:
  generate: {mem_mb: 1000, runtime: 60}
  measure: {mem_mb: 1000, runtime: 30}
  fit: {mem_mb: 1000, runtime: 10}
  plot: {mem_mb: 1000, runtime: 5}
  tabulate: {mem_mb: 500, runtime: 5}
  sweep: {mem_mb: 1000, runtime: 10}
  claims: {mem_mb: 500, runtime: 5}
  page: {mem_mb: 500, runtime: 5}
