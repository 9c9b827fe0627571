executor: slurm
jobs: 100
latency-wait: 60
# Steps of a second or two run on the submitting host. Measurements go to the nodes in groups.
local-cores: 2
groups:
  - generate=shard
  - measure=shard
default-resources:
  mem_mb: 1000
  runtime: 10
set-resources:
  generate: {mem_mb: 1500, runtime: 60}
  measure: {mem_mb: 1000, runtime: 30}
  fit: {mem_mb: 1000, runtime: 10}
  plot: {mem_mb: 1000, runtime: 5}
  tabulate: {mem_mb: 500, runtime: 5}
  sweep: {mem_mb: 1000, runtime: 10}
  claims: {mem_mb: 500, runtime: 5}
  page: {mem_mb: 500, runtime: 5}
