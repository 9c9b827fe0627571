title: Dead leaves against natural images (Sec. 3.6)
caption: >
  (a) The log-contrast of single pixels, each image less its mean. (b) Power spectra with 95% bands;
  the slopes are over periods of 4 to 64 pixels. (c) How far dead leaves lie from natural images, and from
  other dead leaves that are taken for photographs, beside bounds from the gaps that the paper calls a good agreement. Both have
  95% intervals at least as wide as the photographs allow.
settings:
  limit: 3
  bins: 41
  lags: [2, 16, 128]  # of Fig. 13
ensembles:  # the true world of many rows: Lee's leaves in the frame of van Hateren's images
  leaf_photographs:
    model: {name: dead_leaves}
    camera: {}
    size: [1024, 1536]
    count: 20
    quick: {size: [256, 384], count: 8}
measure:
  natural: [contrast, derivative, variogram, spectrum, bivariate, crops]
  generic: [contrast, derivative, variogram, spectrum, bivariate]
  leaf_photographs: [contrast, derivative, variogram, bivariate]
  white_noise: &pixels_too [contrast, derivative, variogram, spectrum]
  gaussian_one_length: *pixels_too
  gaussian: [derivative, variogram, spectrum, bivariate]
  brownian_strips: [variogram]
  scale_mixture: &statistics [derivative, variogram, spectrum]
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
    kind: ours
    note: It sets small samples beside whole photographs. lee.pixels.spread_of_crops has equal frames.
    cause: The mean of a small sample takes up more of its contrast.
  lee.pixels.spread_of_crops:
    where: Sec. 3.1
    quantity: the same, with natural images cut to the size of the model's, each less its own mean
    printed: within 0.1
    kind: ours
    note: The paper says only that a fit is possible, as the leaves' grey law is free. So no verdict rests on it.
  lee.eq21.spectrum:
    where: Secs. 2.4.3 and 3.4
    quantity: slope of the model's power spectrum, less the eta - 2 that Fig. 2b gives
    printed: within 0.07
    kind: ours
    note: Averaged pixels and the window move this slope, so 0 is not its expectation. No verdict rests on it.
  lee.sec3_6.derivative:
    where: Sec. 3.6
    quantity: probability shared by the histograms of D / std(D) of dead leaves and natural images
    printed: "> 0.9"
    kind: ours
    note: At N=2, in the bins of Fig. 5. Transparent leaves pass it too, so no verdict rests on it.
  lee.alike:
    where: Abstract and Sec. 3.6
    quantity: "dead leaves less natural images: {}"
    printed: {alpha: within 0.11, scaling: within 0.15, covariance: within 0.3}
    note: >
      The bounds are the paper's own gaps, with their rounding: alphas of 0.68 and 0.78, and scaling exponents
      of 0 and 0.1. Both scaling exponents are over N=2..8, less what the blur of lee.fig5.blur adds. The
      log-log slope of dV/dx moves twice as far as a scaling exponent, which gives its bound. The paper's own
      slopes are only 0.03 apart, and not even 48 images of dead leaves could show so close an agreement.
  lee.alike.pairs:
    where: Sec. 3.5.2, Fig. 13
    quantity: probability shared by natural pairs at x = {} and dead leaves of the same lambda and contrast
    printed: {"2": &half "> 0.83", "16": *half, "128": *half}
    note: >
      The bound is half way from a Gaussian field, at 0.74, to other dead leaves, at 0.92. The interval leaves out the error of lambda.
  lee.agrees:
    where: Sec. 3.6
    quantity: "dead leaves less natural images: {}"
    printed: {alpha: within 0.1, scaling: within 0.1, covariance: within 0.1, spectrum: within 0.2}
    kind: ours
    note: The photographs keep their blur here, and the bounds are too tight for so few. lee.alike is the fair test.
    cause: The photographs are blurred, as lee.fig5.blur measures, and the model is not.
