title: Six unfitted models beside natural images
caption: >-
  Not in any of the papers, and no conclusion rests on it. Six models and natural images on the same
  statistics of log-contrast. The models differ in their smallest scales and have no camera, so the distances
  rank these settings, and not the kinds of model. None is fitted, but dead leaves and the additive
  models draw their grey levels from the natural
  images' histogram. "Matched" means that a model's log-contrast is scaled to the natural images' std of
  D. The contours are those of Haar's cH and cV. The last panel gives each distance over the sampling
  error of the natural images, so that under 2 cannot be told from them; the least is bold.
table: true
settings:
  lags: [4, 16, 64]  # of the bivariate histograms; at 1 their bins are too wide
  levels: [-9, -7.5, -6, -4.5, -3]  # of the contours of ln density
  quick: {lags: [64]}
ensembles:
  log_cascade:  # that of Fig. 1, as log-contrast
    model: {name: cascade, log_contrast: true}
    <<: &extent {size: 256, count: 100, quick: {count: 10}}
  grey_mosaic:
    model: {name: voronoi, colouring: normal, probabilities: [1], means: [0], variances: 1, supersample: 2}
    <<: *extent
measure:
  natural: &statistics [derivative, spectrum, haar, bivariate, contrast_powers]
  generic: *statistics
  additive_sparse: *statistics
  additive_dense: *statistics
  log_cascade: *statistics
  grey_mosaic: *statistics
  gaussian: *statistics
  gaussian_one_length: &fakes [derivative, haar, bivariate]
  scale_mixture: *fakes
claims:
  chainais.comparison.only_occlusion:
    where: Not in the papers
    quantity: distance from natural images of the best model without occlusion, less that of dead leaves, {}
    printed: {derivative: "> 0", haar: "> 0", haar_departure: "> 0", bivariate: "> 0", lambda: "> 0"}
    kind: ours
    note: >-
      The models without occlusion are the two additive ones, the cascade and the Gaussian field. Each
      control takes the place of the photographs. These rows do not count for or against Lee et al.: the additive
      models stop at larger disks than the dead leaves do, the histograms' six bins see neither the peak nor the far
      tails, and a Gaussian field beats dead leaves on lambda and on the Haar departure. lee/occlusion tests their claim.
    cause:
      derivative: &sparse >-
        In six bins, transparent disks that are two deep, and stop at a larger size, do as well.
      haar: *sparse
      haar_departure: >-
        A guess: the contours of these natural images reach out along the axes and those of isotropic disks do
        not, so that even elliptic contours are nearer.
      lambda: >-
        A Gaussian pair fits the mixture exactly over a range of lambda, so lambda says little of the
        nearly Gaussian models.
  chainais.comparison.no_occlusion:
    where: Sec. 3
    quantity: distance of the cascade from natural images, over that of a single natural image, {}
    printed: {derivative: "< 1", scaling: "< 1", spectrum: "< 1", tau: "< 1"}
    kind: ours
    note: >-
      This is the cascade of Fig. 1, which the paper does not fit to images, and it has no camera. So the row
      does not count. Those of chainais/unseen replace it.
    cause:
      derivative: >-
        The logarithm of the cascade of Fig. 1 is nearly Gaussian. Its light is not, and the sparse
        additive model, a cascade with fewer pulses, is near the natural images.
      scaling: >-
        The photographs lack power at the finest scales, as a cascade does when it is blurred.
