executor: slurm
jobs: 100
latency-wait: 60
# A shard and its measurements go to a node as one job. The other steps are small and stay local.
local-cores: 2
default-resources:
  mem_mb: 1000
  runtime: 10
# These two rules ask for memory by the size of their samples. A mem_mb here would replace that.
set-resources:
  generate: {runtime: 60}
  measure: {runtime: 30}
