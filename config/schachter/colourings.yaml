title: Colourings
caption: >
  Ways to colour a tessellation: (a, b) the paper's colours with Gaussian noise, grey and RGB;
  (c, d) the two schemes of its footnote; (e) its mean filter; (f) pixels that average over their
  area; and (g, h) the Gaussian process of Sec. 3.1. Below, the autocorrelation of each against
  theory. RGB pictures are measured by the mean of their channels.
settings:
  lag: 2  # of the claims
ensembles:
  colouring_palette:
    model: {name: voronoi, intensity: 0.005}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_rgb:
    model:
      name: delaunay
      intensity: 0.0025
      means: [[55, 40, 20], [15, 38, 25], [10, 15, 35]]
      variances: [[[36, 24, 0], [24, 36, 0], [0, 0, 4]], 9, [[25, 25, 25], [25, 25, 25], [25, 25, 25]]]
    size: 96
    count: 80
    quick: {count: 10}
  colouring_normal:
    model: {name: johnson_mehl, intensity: 0.005, colouring: normal, probabilities: [1], means: [30]}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_borders:
    model: {name: poisson_line, intensity: 0.04, colouring: borders, border_width: 2, supersample: 2,
      probabilities: [1], means: [1], variances: 0}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_filtered:
    model: {name: voronoi, intensity: 0.005, mean_filter: 3}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_supersampled:
    model: {name: triangular, side: 20, supersample: 4, variances: 0}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_white:
    model: {name: gaussian_process}
    size: 96
    count: 80
    quick: {count: 10}
  colouring_correlated:
    model: {name: gaussian_process, correlation: gaussian, length: 6, mean: [40, 30, 20],
      variance: [[25, 20, 10], [20, 25, 15], [10, 15, 25]]}
    size: 96
    count: 80
    quick: {count: 10}
measure:
  colouring_palette: [needles]
  colouring_rgb: [needles]
  colouring_normal: [needles]
  colouring_borders: [needles]
  colouring_filtered: [needles]
  colouring_supersampled: [needles]
  colouring_white: [needles]
  colouring_correlated: [needles]
show:
  colouring_palette: 1
  colouring_rgb: 1
  colouring_normal: 1
  colouring_borders: 1
  colouring_filtered: 1
  colouring_supersampled: 1
  colouring_white: 1
  colouring_correlated: 1
claims:
  schachter.colourings.autocorrelation:
    where: Secs. 3, 3.1 and 5e
    quantity: autocorrelation at 2 pixels, {}
    printed:
      palette: theory
      rgb: theory
      normal: theory
      filtered: theory
      supersampled: theory
      white: theory
      correlated: theory
    kind: {white: identity, normal: formula, correlated: formula, others: ours}
    note: With noise in the pixels it is below the paper's W(d), and the formula is ours.
  schachter.colourings.interior:
    where: Sec. 3, footnote 1
    quantity: share of the plane off the drawn borders of Poisson lines
    printed: theory
    kind: ours
    note: exp(-pi lambda w) for borders of width w. The paper gives no formula.
