defaults:
  - scale: paper
  - model: dead_leaves
  - data: stored
  - measure
  - _self_

seed: 0
size: 256  # or [rows, columns]; with `model` it describes the generic ensemble
count: null  # images in every measured ensemble; null leaves each its own number
batches: 20  # groups of images that are left out in turn to give the intervals
shard_size: null  # images in one job, in whole batches; null aims at 64 MiB of them
statistics: null  # what a sweep measures, such as [derivative,haar]; null takes the model's own
