# What changes in nested_fit.yaml for the rival of beyond/unseen: leaves with no parts, and the same camera.
# Every key that acts on them is free, with five that the fit of nested leaves holds still. As there, the
# start comes from a trial fit. Leaves below the least r_min would be slow.
fixed: {levels: 1}
keys:
  r_min: {grey: 0.4, colour: null, unit: 0.3, range: [0.2, 400], log: true}
  r_max: {grey: 3500, colour: null, unit: 0.7, range: [16, 20000], log: true}
  exponent: {grey: 2.95, colour: null, unit: 0.1, range: [2, 4]}
  aspect: {grey: 0.13, colour: null, unit: 0.35, range: [0.03, 1], log: true}
  object_step: {grey: 0.4, colour: null, unit: 0.15, range: [0.001, 4], log: true}
  skew: {grey: 0.05, colour: null, unit: 0.05, range: [-0.5, 0.5]}
  plain: {grey: 0.1, colour: null, unit: 0.04, range: [0, 0.8]}
  sky: {grey: 0.7, colour: null, unit: 0.4, range: [-3, 3]}
  shading: {grey: 2.4, colour: null, unit: 0.4, range: [0, 6]}
  blur: {grey: 0.5, colour: null, unit: 0.06, range: [0, 3]}
  defocus: {grey: 0.65, colour: null, unit: 0.25, range: [0, 4]}
  far: {grey: 0.7, colour: null, unit: 0.1, range: [0, 1]}
  saturation: {grey: 0.04, colour: null, unit: 0.3, range: [0.001, 1], log: true}
  noise: {grey: 0.015, colour: null, unit: 0.4, range: [0.0001, 0.5], log: true}
