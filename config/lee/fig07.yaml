title: Vegetation-like and man-made-like dead leaves
caption: >
  Thin ellipses with Laplace grey levels (a) and squares with uniform ones (b), and the
  log-histograms of their derivatives at four scales (c, d), not renormalised.
settings:
  fit_range: [2, 16]  # the scales drawn and fitted
  limit: 6
  bins: 121
ensembles:
  vegetation:
    model:
      name: dead_leaves
      shape: ellipse
      aspect: [0.125, 0.5]
      r_min: 1  # the whole major axis is from 2 to 1024
      r_max: 512
      grey: laplace
      <<: &unstated {supersample: 4, noise: 0.02}  # the paper gives neither
    <<: &extent {size: 256, count: 500, quick: {count: 10}}
  man_made:
    model:
      name: dead_leaves
      shape: square
      orientation: upright  # the paper turns only its ellipses
      r_min: 1  # the side is from 2 to 2048
      r_max: 1024
      grey: uniform
      <<: *unstated
    <<: *extent
measure:
  vegetation: [derivative]
  man_made: [derivative]
show: {vegetation: 1, man_made: 1}
claims:
  lee.fig7.scaling:
    where: Sec. 3.2.4
    quantity: "scaling exponent over N=2..16: {}"
    printed: &exponents {vegetation: "-0.09", man_made: "0.13"}
    samples: 500
    note: The paper gives neither supersampling nor noise, nor the scales of its regression.
    cause:
      man_made: >
        A guess: the paper fitted N=1..8, which gives nearly its number in lee.fig7.scaling_from_1.
        But then vegetation-like leaves miss theirs.
  lee.fig7.scaling_from_1:
    where: Sec. 3.2.4
    quantity: "scaling exponent over N=1..8: {}"
    printed: *exponents
    samples: 500
    kind: ours
    note: The other reading of the scales of the regression, tried after the first had failed.
    cause:
      vegetation: The exponent depends on the noise, which the paper does not give.
  lee.fig7.shoulders:
    where: Sec. 3.2.4
    quantity: bend of the log-histogram of D from 1 to 4 standard deviations, man-made-like
    printed: "< 0"
    note: As lee.fig6.shoulders, with which the paper compares it.
