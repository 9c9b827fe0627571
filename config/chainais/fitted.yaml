title: A cascade with no sensor noise, fitted to natural images
caption: >-
  Not in the paper, and no conclusion rests on it: chainais/unseen compares like with like. The run fits a cascade's tau(2) and density of pulses to two numbers of the natural
  images, by the cascade's exact moments: tau(2), and the kurtosis of the derivative D of log-contrast
  on blocks of 4 pixels. It then draws its own few samples of that cascade (a), and measures them as it did the images. All else
  in (b) to (g) is a prediction. A second version is blurred until its std of D on single pixels, over
  that on blocks of 4, is the images'. (h) Hellinger distances from the natural images' histograms: under 1
  is nearer than a typical one of them is. In (f) only the slopes compare,
  as each image loses its mean and the cascade's are smaller. Bars are 95% intervals.
table: true
settings:
  inner: 1  # the diameters are not fitted
  outer: 1024  # the photographs' shorter side
  size: 512  # of the samples of the fitted cascade
  count: 20
  sides: [4, 16]  # of the blocks of D: the first is fitted, the second predicted. Finer ones are blurred
  lags: [4, 16, 64]  # of the bivariate histograms
  quick: {size: 256, count: 8}
measure:
  natural: &all [boxes, derivative, covariance, increment_covariance, haar, bivariate]
  gaussian: *all
  one_scale_mosaic: *all
  white_noise: &scaling [boxes, derivative, covariance, increment_covariance]
  gaussian_one_length: *scaling
  scale_mixture: &histograms [derivative, haar, bivariate]
  generic: *histograms
claims:
  chainais.fitted.tau2:
    where: Fig. 1b
    quantity: tau(2) of the cascade that is fitted to natural images, against the paper's example
    printed: "-0.16"
    kind: ours
    cause: The paper's cascade is an example, which it did not fit to images.
  chainais.fitted.matched:
    where: Sec. 3
    quantity: natural images less samples of the fitted cascade, in the fitted {}
    printed: {tau2: "0", kurtosis: "0"}
    exact: true
    kind: identity
    note: It checks the fit.
  chainais.fitted.agreement.tau3:
    where: Sec. 3
    quantity: tau(3) / tau(2), natural images less the fitted cascade
    printed: within 0.5
    kind: ours
    note: >-
      The bound is half the gap between a linear tau, which gives 2, and a normal law, which gives 3.
      Each control takes the place of the photographs, against the same cascade.
  chainais.fitted.agreement.scaling:
    where: Sec. 3
    quantity: exponent of the std of D from N = 4 to 16, natural images less the fitted cascade
    printed: within 0.08
    kind: ours
    note: The bound is 0.16 in the spectrum's slope, by which the paper's example departs from -2.
  chainais.fitted.agreement.kurtosis_kept:
    where: Sec. 3
    quantity: >-
      share of the excess kurtosis of D at N = 4 that is left at N = 16, natural images less the fitted
      cascade
    printed: within 0.5
    kind: ours
    note: The bound is half the gap between scale invariance, which keeps all, and a Gaussian limit.
  chainais.fitted.agreement.log_covariance:
    where: Sec. 3
    quantity: slope of the covariance of ln I over tau(2), natural images less the fitted cascade
    printed: within 0.5
    kind: ours
    note: The bound is half of the ratio for a normal law's ln I, which is 1.
  chainais.fitted.agreement.increments:
    where: Sec. 3
    quantity: >-
      slope of the covariance of ln |increment of I| over tau(2), natural images less the fitted cascade
    printed: within 0.5
    kind: ours
    note: &noiseless >-
      The bound is half of the ratio for a normal law's ln I, which is 1. The row does not count, as the
      photographs have sensor noise and this cascade has none. chainais.unseen.increments replaces it.
    cause: &flat >-
      The cascade is flat between its pulses, where the increments' logarithm is undefined or, after a blur, far
      below any that a noisy sensor gives.
  chainais.fitted.blurred.increments:
    where: Sec. 3
    quantity: >-
      slope of the covariance of ln |increment of I| over tau(2), natural images less the blurred cascade
    printed: within 0.5
    kind: ours
    note: *noiseless
    cause: *flat
  chainais.fitted.blurred.distance:
    where: Sec. 3
    quantity: distance of the blurred cascade from natural images, over that of a single one, {} histogram
    printed: &nearer {derivative: "< 1", haar: "< 1", bivariate: "< 1"}
    kind: ours
    note: &rivals >-
      Each control takes the place of the cascade. The row does not count: the cascade is scored on the images
      of its fit, the controls are not fitted alike, and images that resemble each other leave no room for any
      model. chainais.unseen.histogram and chainais.unseen.haar replace it.
  chainais.fitted.distance:
    where: Sec. 3
    quantity: distance of the fitted cascade from natural images, over that of a single one, {} histogram
    printed: *nearer
    kind: ours
    note: *rivals
    cause: The photographs are blurred. With their blur the cascade is nearer, as the rows above show.
