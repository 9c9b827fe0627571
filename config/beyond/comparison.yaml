title: Nested leaves on the statistics of the papers
caption: >-
  Lee's and Chainais's statistics. Lambda and g are of crops of 256 x 256 less their means, for all alike; the
  rest are of whole images, whose means only the photographs lose. None entered the fit, but those left of the line in (e)
  are made of much the same moments as those that did. A distance under 2 cannot be told from the
  natural images. Gaussian pairs fix neither lambda nor g, and those of nested leaves have
  several nearly equal fits, which differ in g by more than its bars. The other models' log-contrast is scaled to the natural
  images' std of D where that matters, except in the two statistics of light; that of nested leaves is not.
table: true
settings:
  lags: [4, 16, 64]  # of the bivariate histograms
  quick: {lags: [16, 64]}
measure:
  natural: &all
    [derivative, spectrum, haar, bivariate, crop_pairs, contrast_powers, contrast, variogram,
    covariance, increment_covariance, collapse, light_spectrum, gradient]
  nested: *all
  generic: &lee [derivative, spectrum, haar, bivariate, crop_pairs, contrast_powers, contrast, variogram]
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
    note: >-
      This is not like for like, and counts in no conclusion: whole photographs lose their means, and the model's
      smaller images keep theirs. beyond.comparison.same_crops replaces it. The bound was set with the values known.
    cause: Much of the gap comes from the unequal frames and means.
  beyond.comparison.same_crops:
    where: Lee et al., Fig. 14
    quantity: lambda of the default nested leaves less that of natural images, in like crops, at the {} lag
    printed: {near: within 0.11, far: within 0.06}
    kind: ours
    note: >-
      The defaults were fitted to other statistics of the stored images, so the conclusion rests on
      beyond.unseen.lambda, whose bounds these are.
  beyond.comparison.g_widening:
    where: Lee et al., Sec. 3.5.2
    quantity: growth of the std of g from the near to the far lag, nested leaves less natural images
    printed: within 0.1
    kind: ours
    note: >-
      This counts in no conclusion. It has the unequal frames and means of beyond.comparison.lambda, and nearly
      equal fits of one histogram differ by several times the bound.
  beyond.comparison.tau:
    where: Chainais, Sec. 3
    quantity: tau of the highest order, nested leaves less natural images
    printed: within 0.1
    kind: ours
    note: The fit includes the moments of light at N = 4. The bound was set after the values had been seen.
