# How `fit --model nested_leaves` searches. In Python, fit_nested takes these keys.
crops: {side: 256, most: 6}  # of a photograph: their side, and how many at most along each axis
rounds: 9  # Gauss-Newton steps
averaged: 5  # the last so many are averaged
round_images: 320  # new images in each round
slope_images: 48  # and those that give its slopes
slope_side: 160  # which are no larger than this
check_images: 640  # new images behind the final score
least_error: 0.06  # over the root of the number of photographs: no statistic is trusted further
prior: 0.25  # standard errors that it costs to move a key one unit from its start
damping: 0.5  # the same for one round's step
longest_step: 2.5  # in units
fixed: {}  # further keys of the model, held at these values
keys:  # where each starts (null leaves it at 0), its unit, and its range; `log` moves its logarithm
  r_min: {grey: 120, colour: 80, unit: 0.25, range: [16, 400], log: true}
  cover: {grey: 0.9, colour: 0.9, unit: 0.25, range: [0.1, 1], log: true}  # more would be slow
  twigs: {grey: 0.1, colour: null, unit: 0.08, range: [0, 0.8]}
  concavity: {grey: null, colour: 0.2, unit: 0.15, range: [0, 0.7]}
  stretch: {grey: 6, colour: 8, unit: 0.3, range: [1, 24], log: true}
  upright: {grey: 0.3, colour: -0.3, unit: 0.1, range: [-0.9, 0.9]}
  axial: {grey: 0.5, colour: 0.5, unit: 0.15, range: [-0.5, 0.9]}
  object_step: {grey: 0.35, colour: 0.6, unit: 0.25, range: [0.001, 4], log: true}
  step_1: {grey: 0.2, colour: 0.7, unit: 0.15, range: [0.001, 4], log: true}
  step_2: {grey: 0.3, colour: 0.5, unit: 0.15, range: [0.001, 4], log: true}
  step_3: {grey: 0.3, colour: 0.6, unit: 0.15, range: [0.001, 4], log: true}
  step_4: {grey: 0.3, colour: 1.2, unit: 0.15, range: [0.001, 4], log: true}
  skew: {grey: 0.05, colour: -0.2, unit: 0.05, range: [-0.5, 0.5]}
  gain_spread: {grey: 0.4, colour: 0.2, unit: 0.07, range: [0, 1.5]}
  part_gain_spread: {grey: null, colour: 0.5, unit: 0.07, range: [0, 1]}
  roughness_spread: {grey: 0.15, colour: null, unit: 0.07, range: [0, 1]}
  plain: {grey: 0.1, colour: 0.15, unit: 0.04, range: [0, 0.8]}
  sky: {grey: 0.7, colour: null, unit: 0.4, range: [-3, 3]}
  shading: {grey: null, colour: 1.0, unit: 0.25, range: [0, 3]}
  tint: {grey: null, colour: 0.5, unit: 0.2, range: [0.001, 8], log: true}
  hue_blur: {grey: null, colour: 1.2, unit: 0.2, range: [0, 4]}
  blur: {grey: 0.4, colour: 0.25, unit: 0.06, range: [0, 3]}
  defocus: {grey: 0.8, colour: 0.8, unit: 0.25, range: [0, 4]}
  saturation: {grey: 0.1, colour: null, unit: 0.3, range: [0.001, 1], log: true}
  noise: {grey: 0.015, colour: 0.002, unit: 0.4, range: [0.0001, 0.5], log: true}
