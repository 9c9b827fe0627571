title: Derivative statistics by kind of scene
caption: >
  The difference D of adjacent blocks that both lie in one group of categories and clear of its
  border, divided by its standard deviation. The exponent of the power spectrum is 2 plus twice the
  slope of log std(D) on log N. N is in the paper's pixels. The stored Sowerby images are reduced
  eight times, so of the paper's N = 2, 4, 8 and 16 they have only the last two.
settings:
  fit_range: [2, 16]  # the scales drawn and fitted
  fewest: 200  # differences that a scale needs
  limit: 8  # standard deviations on either side
  bins: 41
  exponents: {vegetation: 1.8, man_made: 2.3, sky: 1.0, road: 1.4}  # as printed
ensembles:  # two kinds of scene that differ in clutter, as in Sec. 3.2.4
  cluttered_leaves:
    model: &leaves {name: dead_leaves, r_min: 2, r_max: 64, supersample: 1, grey: uniform, noise: 0.02}
    <<: &extent {size: 256, count: 100, quick: {count: 10}}
  plain_leaves: {model: {<<: *leaves, r_min: 256, r_max: 2048}, <<: *extent}
measure:
  labelled: [group_derivative, inner_derivative]
  cluttered_leaves: [derivative]
  plain_leaves: [derivative]
claims:  # no `samples`: the stored scenes are among the paper's, so the two are not independent
  lee.fig6.spectrum:
    where: Sec. 3.2.3
    quantity: "exponent of the power spectrum: {}"
    printed: {vegetation: "1.8", man_made: "2.3", sky: "1.0", road: "1.4"}
    kind: ours
    note: &coarse >
      N counts the pixels of the images at hand, so on the stored ones this fits the paper's N = 16
      and beyond, which the paper did not fit. lee.fig6.exponent replaces it.
    cause: &data >
      A guess: the images are not the paper's. The stored ones may not be calibrated, are reduced
      eight times and have seven labels, so N=2 is the paper's N=16.
  lee.fig6.scaling:
    where: Sec. 3.2.4
    quantity: "scaling exponent: {}"
    printed: {vegetation: "-0.11", man_made: "0.15"}
    kind: ours
    note: *coarse
    cause: *data
  lee.fig6.alpha:
    where: Sec. 3.2.3
    quantity: "generalised Laplace alpha at N=2: {}"
    printed: {vegetation: "1.0", road: "< 1"}
    kind: words
    note: Our reading of straight tails for vegetation and concave ones for road.
    cause: *data
  lee.fig6.shoulders:
    where: Sec. 3.2.3
    quantity: "bend of the log-histogram of D from 1 to 4 standard deviations: {}"
    printed: {man_made: "< 0"}
    note: The second difference over three equal bins. It is negative for convex shoulders.
    cause: *data
  lee.fig6.sky_is_narrow:
    where: Sec. 3.2.3
    quantity: std(D) of sky over that of vegetation at N=2
    printed: "< 1"
    cause: *data
  lee.fig6.kinds.contrast:
    where: Sec. 3.2.3
    quantity: std(D) of sky over that of vegetation, clear of their borders
    printed: "< 0.5"
    note: The paper speaks of major differences. The bound is half way between alike, 1, and flat, 0.
  lee.fig6.kinds.shape:
    where: Sec. 3.2.3
    quantity: kurtosis of D in vegetation over that in sky, clear of their borders
    printed: "< 0.75"
    note: >
      The paper finds straight tails for vegetation, and sky concentrated around 0. The bound is half
      way between alike, 1, and straight tails over the paper's law for all scenes, 0.5.
  lee.fig6.exponent:
    where: Sec. 3.2.3
    quantity: "exponent of the power spectrum at the paper's scales, less the printed one: {}"
    printed: {vegetation: within 0.2, man_made: within 0.2, sky: within 0.2, road: within 0.2}
    note: >
      The bound is half the least gap between two printed exponents. Both true worlds are computed, and
      have the printed exponent over N = 2 to 16: a power law, and a 1/f² field with grain or blur.
    cause: >
      Reduced images have only the last of the paper's three octaves, and have lost the grain and blur
      that act on the first two.
