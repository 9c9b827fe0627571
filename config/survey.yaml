# What `leafmosaic measure` does. Most statistics have their keys in measure.yaml.
# The figures' variants are had so: the powers of a cascade by boxes.power, class_counts as `classes`,
# row_runs as run_components, front_leaf as filled_screen, and a group's derivative by masking the rest.
kinds:  # what is measured unless --statistic is given, and what else it may name
  image:
    usual: [derivative, variogram, spectrum, boxes, haar, bivariate, contrast, components, covariance,
            collapse, cooccurrence]
    also: [needles, vector_needles, texture_tiles, light_spectrum, gradient, light_covariance,
           increment_covariance]
  labels:
    usual: [objects, components, same_label, transitions, random_mosaic]
    also: [graph_components, graph_density, graph_borders, filled_screen, run_components, window_counts]
  points:
    usual: [ripley]
    also: [disks_on_points, neighbours, probes]
  signal: &series
    usual: [boxes, spectrum]
    also: [derivative, variogram, contrast, covariance, collapse, light_spectrum, gradient,
           light_covariance, increment_covariance]
  volume: *series

statistics:  # those that only `measure` knows by name. _like_ takes another's keys
  cooccurrence:
    _target_: leafmosaic.statistics.cooccurrence.Cooccurrence
    domain: values
    needle: 5  # pixels between the two of a pair
  objects:
    _target_: leafmosaic.statistics.labels.Objects
    _quantities_: leafmosaic.statistics.labels.object_quantities
    connectivity: 8  # or 4
  random_mosaic:  # its keys follow the first map
    _target_: leafmosaic.statistics.random_mosaic.Mingling
  filled_screen:
    _target_: leafmosaic.statistics.screens.FilledScreen
    _quantities_: leafmosaic.statistics.labels.screen_quantities
  run_components:  # Ahuja's T(r): the components above that a run of r touches, if it touches any
    _target_: leafmosaic.statistics.components.RunComponents
    domain: values
    connectivity: 8  # or 4
    longest: 16  # this length stands for longer runs too
  window_counts:  # five ways to count the components of the map without its margin
    _target_: leafmosaic.statistics.windows.WindowCounts
    _quantities_: leafmosaic.statistics.windows.window_quantities
    margin: 8
  disks_on_points:  # Schachter's Theorem III. Its radius follows the points
    _target_: leafmosaic.statistics.disks_on_points.DisksOnPoints
    _quantities_: leafmosaic.statistics.components.cover_quantities
  neighbours:  # Theorem II: how many others a disk on each point meets. disk_radius follows the points
    _target_: leafmosaic.statistics.disks_on_points.DiskNeighbours
    _quantities_: leafmosaic.statistics.contacts.quantities
  probes:  # Theorem I: how many such disks an ellipse meets. Its radius follows the points too
    _target_: leafmosaic.statistics.disks_on_points.DiskProbes
    _quantities_: leafmosaic.statistics.contacts.quantities
    aspect: 0.25
    angle: 30  # degrees from x towards y
  graph_density:  # black components per cell, if each label but 0 is a cell, black with chance p
    _target_: leafmosaic.statistics.map_graphs.MapDensity
    p: &chances [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
    margin: 0.15  # the share of each side, at both ends, whose cells are not counted
  graph_borders:  # the area, border and width along rows of the black part
    _target_: leafmosaic.statistics.map_graphs.MapBorders
    p: *chances
  vector_needles:  # RGB as stored: integers from 0 to 1, and floats as they are
    _target_: leafmosaic.statistics.vectors.VectorNeedles
    lags: [1, 2, 3, 5, 8, 12, 17, 24]
    needle: 5
    probes: 9  # on a `line` of two colours, smoothed by a `window`. Both follow the first image
  texture_tiles:
    _target_: leafmosaic.statistics.tiles.TextureTiles
    domain: values
    gamma: 1
    tiles: 3
    margin: 0.05
    reach: 32
    connectivity: 8
    variogram_of: greys
  light_spectrum: {_like_: spectrum, domain: light}
  gradient: {_like_: derivative, domain: light}
  light_covariance: {_like_: covariance, domain: light}
  increment_covariance: {_like_: covariance, domain: light, increments: true}

# With --out, samples of these models are measured too, and drawn beside images.
models:
  dead_leaves: {}
  gaussian: {}
  cascade: {}
size: 256
count: 16

points:
  rings: 512  # of K, out to a quarter of the window's shorter side
  density_rings: 16  # of the pair density
  disk_radius: 0.5  # of disks and probes, over the root of the area for each point
  simulations: [39, 199]  # of each model: the fewest, for much data, and the most
  simulated_pairs: 2.0e+8  # for each model. Past this, the tests end at a shorter distance
colourings: 16  # of a label map, for the three graph statistics
