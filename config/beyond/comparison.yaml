title: Nested leaves on the statistics of the papers
caption: >-
  Lee's and Chainais's statistics of whole images. None entered the fit, but those left of the line in (e)
  are made of much the same moments as those that did. A distance under 2 cannot be told from the
  natural images. Gaussian pairs fix neither lambda nor g. The other models' log-contrast is scaled to the natural
  images' std of D where that matters, except in the two statistics of light; that of nested leaves is not.
table: true
settings:
  lags: [4, 16, 64]  # of the bivariate histograms
  quick: {lags: [16, 64]}
measure:
  natural: &all
    [derivative, spectrum, haar, bivariate, contrast_powers, contrast, variogram,
    covariance, increment_covariance, collapse, light_spectrum, gradient]
  nested: *all
  generic: &lee [derivative, spectrum, haar, bivariate, contrast_powers, contrast, variogram]
  few_leaves: &chainais [covariance, increment_covariance, collapse, light_spectrum, gradient]
  additive_sparse: *all
  log_cascade: *lee
  cascade: *chainais
  gaussian: *all
claims:
  beyond.comparison.lambda:
    where: Lee et al., Fig. 14
    quantity: lambda of nested leaves less that of natural images, at the {} lag
    printed: {near: within 0.1, far: within 0.1}
    kind: ours
    note: &unfitted Not fitted. The bound is ours, and was set after the values had been seen.
    cause: >-
      A guess: the fit sees crops less their means, so it leaves out the wide differences of light
      between the distant regions of a photograph, which raise lambda.
  beyond.comparison.g_widening:
    where: Lee et al., Sec. 3.5.2
    quantity: growth of the std of g from the near to the far lag, nested leaves less natural images
    printed: within 0.1
    kind: ours
    note: *unfitted
  beyond.comparison.tau:
    where: Chainais, Sec. 3
    quantity: tau of the highest order, nested leaves less natural images
    printed: within 0.1
    kind: ours
    note: The fit includes the moments of light at N = 4. The bound was set after the values had been seen.
