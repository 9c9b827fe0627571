# What `leafmosaic measure` does. The statistics and their keys are in measure.yaml.
usual:  # what is measured on each kind of data, unless --statistic is given
  image: [derivative, variogram, spectrum, boxes, haar, bivariate, contrast, components, covariance,
          collapse, cooccurrence]
  labels: [objects, components, same_label, transitions, random_mosaic]
  points: [ripley]
  signal: [boxes, spectrum]
  volume: [boxes, spectrum]

# With --out, samples of these models are measured too, and drawn beside images.
models:
  dead_leaves: {}
  gaussian: {}
  cascade: {}
size: 256
count: 16

points:
  density_rings: 16  # of the pair density
  disk_radius: 0.5  # of disks and probes, over the root of the area for each point
  simulations: [39, 199]  # of each model: the fewest, for much data, and the most
                          # The intervals of clusters take twice as many again
  simulated_pairs: 2.0e+8  # for each model. Past this, the tests end at a shorter distance
colourings: 16  # of a label map, for the three graph statistics
