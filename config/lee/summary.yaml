title: Dead leaves against natural images (Sec. 3.6)
caption: >
  (a) The log-contrast of single pixels, each image less its mean. (b) Power spectra with 95% bands;
  the slopes are over periods of 4 to 64 pixels. (c) How far three models lie from natural images,
  with 95% intervals, which the number of photographs decides.
settings:
  limit: 3
  bins: 41
measure:
  natural: &pixels_too [contrast, derivative, variogram, spectrum]
  generic: *pixels_too
  white_noise: *pixels_too
  gaussian_one_length: *pixels_too
  gaussian: &statistics [derivative, variogram, spectrum]
  scale_mixture: *statistics
  one_scale_mosaic: *statistics
  additive_sparse: *statistics
  additive_dense: *statistics
claims:
  lee.pixels.tails:
    where: Sec. 3.1
    quantity: generalised Laplace alpha of natural log-contrast, less the 1 of straight tails
    printed: within 0.5
    note: The paper calls the tails almost straight; we ask that they be nearer to that than to a Gaussian's.
  lee.pixels.spread:
    where: Sec. 3.1
    quantity: log of the standard deviation of log-contrast, dead leaves less natural images
    printed: within 0.1
    note: The paper calls a good fit trivial, as the leaves take the natural grey law.
    cause: A pixel averages several leaves, and an image's mean takes up its largest ones.
  lee.eq21.spectrum:
    where: Secs. 2.4.3 and 3.4
    quantity: slope of the model's power spectrum, less the eta - 2 that Fig. 2b gives
    printed: within 0.07
    kind: formula
    note: The bound is half of eta, so that the test tells 2 - eta from 2.
  lee.sec3_6.derivative:
    where: Sec. 3.6
    quantity: probability shared by the histograms of D / std(D) of dead leaves and natural images
    printed: "> 0.9"
    note: At N=2, in the bins of Fig. 5. The bound is that of lee.fig13.equal_lambda.
  lee.agrees:
    where: Sec. 3.6
    quantity: "dead leaves less natural images: {}"
    printed: {alpha: within 0.1, scaling: within 0.1, covariance: within 0.1, spectrum: within 0.2}
    note: >
      The paper accepts gaps of 0.1 in alpha and in the scaling exponent, which is 0.2 in the slope of
      the spectrum. Scaling is over N=2..8, and covariance is the log-log slope of dV/dx.
    cause: A guess is the photographs' blur, which lee.fig5.blur measures and the model lacks.
