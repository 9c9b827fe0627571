title: Cascades and natural images (Sec. 3)
caption: >-
  The properties that Sec. 3 says the cascade of Fig. 1 shares with natural images. I is light, which
  is Q for the cascade, and phi_N is the mean of log-contrast over an N x N block. This cascade is not
  fitted to the images; that of chainais/unseen is. Bars are 95% intervals.
measure:
  cascade:
    [light_spectrum, gradient, boxes, light_covariance, covariance, increment_covariance, collapse]
  natural: &statistics
    [light_spectrum, gradient, boxes, light_covariance, covariance, increment_covariance, collapse,
    derivative]
  white_noise: *statistics
  gaussian_one_length: *statistics
  one_scale_mosaic: *statistics
  gaussian: *statistics
claims:
  chainais.sec1.non_gaussian:
    where: Secs. 1 and 3
    quantity: least kurtosis of the derivative of ln I over blocks of 1 to 16 pixels, natural images
    printed: "> 4.5"
    note: >-
      The paper asks for models that are non-Gaussian as well as scale invariant. The bound is ours,
      halfway from a Gaussian to a Laplace law.
  chainais.eq2.steady:
    where: Eq. 2
    quantity: least over greatest tau(2) in the five octaves of boxes from 2 to 64 pixels, {}
    printed: &steady {natural_images: "> 0.5", cascade: "> 0.5"}
    note: &factor It is 1 for an exact law. The factor of 2 is ours.
  chainais.sec3.steady:
    where: Sec. 3
    quantity: least over greatest fall of the covariance of ln I in the five octaves from 2 to 64 pixels, {}
    printed: *steady
    note: *factor
  chainais.sec3.spectrum:
    where: Secs. 1 and 3
    quantity: slope of the spectrum of light plus 2 + tau(2), natural images
    printed: "0"
    exact: true
    kind: formula
    note: Over the periods that match the boxes, from twice the smallest side to twice the largest.
  chainais.sec3.gradient:
    where: Sec. 3
    quantity: kurtosis of the gradient of light, natural images
    printed: "> 3"
  chainais.sec3.multifractal:
    where: Secs. 1 and 3
    quantity: tau(3) - 2 tau(2), which is 0 if tau is linear, {}
    printed: {natural_images: "< 0", cascade: "< 0"}
  chainais.eq3.self_similarity:
    where: Eq. 3
    quantity: R^2 of ln moment 3 against ln moment 2 over boxes of 1 to 128 pixels, {}
    printed: &straight {natural_images: "> 0.95", cascade: "> 0.95"}
    note: &threshold The paper says this in words; the threshold is ours.
  chainais.sec3.covariance:
    where: Sec. 3
    quantity: R^2 of ln E I(x) I(x + d) against ln d, {}
    printed: *straight
    note: *threshold
  chainais.sec3.covariance_exponent:
    where: Sec. 3
    quantity: exponent of the covariance of Q, {}
    printed: {not_centred: "-0.16", centred: "-0.16"}
    kind: formula
    note: Over 2 to 32 pixels. The power law that matches the spectrum has the exponent tau(2).
    cause:
      centred: The power law is that of E Q(x) Q(x + d). The covariance is 1 less, and falls faster.
      not_centred: Lags of 2 to 32 pixels are not far enough from the outer scale, as the exact moments show.
  chainais.sec3.log_covariance:
    where: Sec. 3
    quantity: R^2 of the covariance of ln I against ln d, {}
    printed: *straight
    note: *threshold
  chainais.sec3.ancestors:
    where: Sec. 3
    quantity: slope of the covariance of ln Q against ln d, from the common multipliers
    printed: theory
    note: It is judged against the exact value for our finite range of scales.
  chainais.sec3.increments:
    where: Sec. 3
    quantity: R^2 of the covariance of ln |increment of I| against ln d, {}
    printed: *straight
    kind: {natural_images: ours}
    note: >-
      We take increments of neighbours, d apart, and leave out those that are 0. The threshold is ours. A
      mosaic of one scale passes and a sparse cascade fails, so chainais.shared.steady.increments counts instead.
    cause:
      natural_images: >-
        The curve falls faster below 8 pixels, where two increments often lie on one edge. So does that of a
        sparse cascade, whose R^2 is lower still.
  chainais.eq10.collapse:
    where: Eq. 10
    quantity: largest Kolmogorov distance between the laws of phi_N / sigma_N, N = 1 to 32, {}
    printed: {natural_images: "< 0.05", cascade: "< 0.05"}
    note: *threshold
  chainais.eq10.clutter:
    where: Sec. 3
    quantity: R^2 of the variance of phi_N against ln N, {}
    printed: *straight
    kind: {natural_images: ours, cascade: words}
    note: *threshold
  chainais.eq10.variance:
    where: Sec. 3
    quantity: slope of the variance of phi_N against ln N, cascade
    printed: theory
    note: >-
      It is judged against the exact value for our finite range of scales. The paper's sigma_N is a
      standard deviation in Eq. 10, and a variance where it falls as -ln N.
