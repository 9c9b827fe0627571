# What `leafmosaic measure` does. The statistics' own keys are in measure.yaml.
statistics:
  [derivative, variogram, spectrum, boxes, haar, bivariate, contrast, components, covariance, collapse]

# With --out, samples of these models are measured too, and drawn for comparison.
models:
  dead_leaves: {}
  gaussian: {}
  cascade: {}
size: 256
count: 16
