title: Statistics of coverage mosaics
caption: >
  Three bombings with noisy greys: disks, isotropic rectangles of two colours, and upright squares
  of random size. Lines are theory, and markers and shading simulation. Needles lie along rows and
  columns, and are 5 pixels long in (c) and (d). The contours in (c) are a factor of 10 apart. The
  edge density (h) leaves out the noise. Its formula needs isotropic borders, so it fails for the
  upright squares, whose rows cross P/2 borders per pixel rather than 2P/π.
settings:
  dark: 27  # the claims take the bins below this grey level
  small: 6  # and those of differences within this of 0
ensembles:
  coverage_disks:
    model: {name: bombing, shape: disk, radius: 7, coverage: 0.4}
    <<: &images {size: 256, count: 120, quick: {size: 64, count: 20}}
  coverage_rectangles:
    model:
      name: bombing
      shape: rectangle
      radius: 12
      coverage: 0.7
      probabilities: [0.4, 0.6]
      means: [30, 48]
      variances: [6, 16]
      ground: 12
    <<: *images
  coverage_squares:
    model:
      name: bombing
      shape: square
      orientation: upright
      radius: 3
      radius_max: 15
      coverage: 0.6
      means: [40]
    <<: *images
measure:
  coverage_disks: [needles, transitions]
  coverage_rectangles: [needles, transitions]
  coverage_squares: [needles, transitions]
claims:
  schachter.switzer:
    where: Sec. 4, example (c)
    quantity: probability that a point 5 pixels from a {} one is covered by disks
    printed: {covered: theory, bare: theory}
    kind: {bare: identity}  # it follows from the other and the covered share
  schachter.coverage.transition_as_printed:
    where: Ahuja and Rosenfeld, Sec. V-A
    quantity: that probability for a bare point, by their formula
    printed: theory
    cause: The formula as scanned has a stray factor 2, with which a row does not sum to 1.
  schachter.coverage.histogram:
    where: Sec. 5a
    quantity: share of grey levels below 27, {}
    printed: &two {disks: theory, rectangles: theory}
  schachter.coverage.cooccurrence:
    where: Sec. 5b
    quantity: share of needles of 5 pixels with both ends below 27, {}
    printed: *two
  schachter.coverage.difference:
    where: Sec. 5c
    quantity: share of needles of 5 pixels whose ends differ by less than 6, {}
    printed: *two
  schachter.coverage.variogram:
    where: Sec. 5d; Ahuja and Rosenfeld, Sec. V-D
    quantity: variogram at 5 pixels, {}
    printed: &three {disks: theory, rectangles: theory, squares: theory}
    note: With twice the variance of the noise added.
  schachter.coverage.autocorrelation:
    where: Ahuja and Rosenfeld, Sec. V-B
    quantity: autocorrelation at 5 pixels, {}
    printed: *three
    note: >
      For two colours, (exp(lambda A2) - 1) / (exp(lambda A1) - 1) times the share of the variance
      that is not noise.
  schachter.coverage.edge_density:
    where: Ahuja and Rosenfeld, Sec. V-C
    quantity: edge value per unit area, 2 P delta / pi, {}
    printed: *three
    note: Without the noise, and extrapolated to pixels of no size.
    cause:
      squares: >
        The formula takes the borders to be isotropic. Rows cross those of upright squares P / 2
        times per pixel, which is pi / 4 of the formula's value.
