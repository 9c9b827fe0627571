title: A cascade and its rivals against photographs that the fit did not see
caption: >-
  Not in the paper. Each model is fitted to half of the photographs by four keys: one of its own, a gain,
  and the blur and noise of a camera. They match four numbers of the derivative D of log-contrast, on
  pixels and on blocks of 4. The models' images lose their means, and are measured as the photographs
  are. The black curves are those of the other half. The paper has no ambition that (a) look real, and
  does not speak of Haar pairs. The rivals are fitted on one image,
  so their kurtosis in (c) is rough, and (g) does not rank the cascade and the scale mixture. Bars are 95% intervals.
table: true
settings:
  inner: 1  # the cascade's diameters are not fitted
  outer: 1024  # the photographs' shorter side
  size: 768  # of the models' images
  pilot: 384  # of the one image on which a model's gain and camera are fitted
  count: 24  # of the images of the cascade, and of one with another law
  rival_count: 5  # of those of each other model
  sides: [4, 16]  # of the blocks of D: the first is fitted, the second predicted
  lags: [4, 64]  # clear of a lens's blur, and of the largest disks of Fig. 1
  increment_lags: [8, 64]  # at shorter ones, increments share the rim of a pulse
  quick: {size: 256, pilot: 128, count: 6, rival_count: 3}
ensembles:
  one_scale_pulses:  # a control that is far from Gaussian on pixels, and nears it on large blocks
    model: {name: cascade, inner: 4, outer: 8, tau2: -0.1, density: 0.3, log_contrast: true}
    camera: {blur: 0.6, noise: 0.02}
    size: 256
    count: 20
    quick: {count: 6}
measure:
  natural:
    [boxes, derivative, own_kurtosis, light_covariance, covariance, increment_covariance, collapse, haar]
  gaussian_one_length: [boxes, own_kurtosis, light_covariance, covariance, increment_covariance]
  one_scale_mosaic: [boxes, light_covariance, covariance, increment_covariance]
  one_scale_pulses: [boxes, light_covariance, covariance, increment_covariance, collapse]
  white_noise: [own_kurtosis]
  gaussian: [own_kurtosis]
  scale_mixture: [derivative]
claims:
  chainais.shared.steady:
    where: Eq. 2 and Sec. 3
    quantity: least over greatest fall in an octave of distance, natural images, for the second moment of {}
    printed: {box_averages: "> 0.6", light: "> 0.5", log_light: "> 0.5", increments: "> 0.45"}
    note: >-
      It is 1 for a power law of box averages and of E I(x) I(x + d), and for a logarithmic law of the covariances of
      ln I and of ln |increment of I|. The octaves span 4 to 64 pixels, and 8 to 64 for increments, of which those
      that are 0 are left out. Each bound is about half way from the nearest control to a sparse cascade with blur and noise.
      The true worlds are the fitted cascade, one with a constant multiplier, and for increments one with no noise.
  chainais.shared.non_gaussian:
    where: Secs. 1 and 3
    quantity: least kurtosis of the derivative of ln I over blocks of 4 to 16 pixels, within a natural image
    printed: "> 3.3"
    note: >-
      It is the geometric mean over the images, as pooling Gaussian ones of unequal contrast would raise it. The
      bound is half way from a Gaussian field to the cascade of Fig. 1, which has 3.6.
  chainais.shared.collapse:
    where: Eq. 10
    quantity: largest Kolmogorov distance between the laws of phi_N / sigma_N, N = 1 to 32, natural images
    printed: "< 0.15"
    note: >-
      The bound is half way from a full collapse to pulses of one scale. A Gaussian field collapses
      whatever its scales, so it is no control. Very sparse cascades do not collapse, so a miss would not count against the paper.
  chainais.unseen.scaling:
    where: Sec. 3
    quantity: >-
      fall of the covariance of ln I from 16 to 64 pixels over that from 4 to 16, unseen photographs less the
      fitted cascade
    printed: within 0.4
    note: &half >-
      The bound is half the gap from a sparse cascade to the nearer control. Each control is fitted, and takes the
      place of the cascade. In the true world, a cascade with a constant multiplier takes that of the photographs.
  chainais.unseen.kurtosis_kept:
    where: Secs. 3 and 4
    quantity: ln of the kurtosis of D at N = 16 over that at N = 4, unseen photographs less the fitted cascade
    printed: within 0.4
    note: *half
  chainais.unseen.histogram:
    where: Sec. 3
    quantity: Hellinger distance of the fitted cascade from unseen photographs, in the histogram of D on {} blocks
    printed: {small: "< 0.1", large: "< 0.1"}
    note: >-
      N is 4 and 16, and the six bins are octaves of the std of D. The bound is half the distance from a sparse cascade
      to a Gaussian field. The paper leaves the law free and ours is log-normal, so a miss would not count against it.
  chainais.unseen.own_kurtosis:
    where: Sec. 3
    quantity: mean ln of the kurtosis of D within one image, N = 4 to 16, unseen photographs less the fitted cascade
    printed: within 0.58
    cause: Photographs differ in contrast, and the cascade's images hardly do.
    note: >-
      The fit uses the pooled kurtosis, which images of unequal contrast raise, so a miss would not count against the
      paper. The bound is half the gap from a sparse cascade to a Gaussian field.
  chainais.unseen.increments:
    where: Sec. 3
    quantity: >-
      ln of the fall of the covariance of ln |increment of I| from 8 to 64 pixels, unseen photographs less the
      fitted cascade
    printed: within 0.95
    kind: ours
    note: >-
      The bound is half the gap from a sparse cascade to pulses of one scale. The row does not count, as a mosaic of one
      scale falls as far as that cascade. chainais.shared.steady.increments tests the law of the fall.
  chainais.unseen.haar:
    where: Not in the paper
    quantity: Hellinger distance of the fitted cascade from unseen photographs, in Lee's histograms of Haar pairs
    printed: "< 0.15"
    kind: ours
    note: The bound is half the distance from a sparse cascade to a Gaussian field.
