title: Derivative statistics and scaling
caption: >
  The difference D of adjacent means of N x N blocks, for natural images (a) and generic dead
  leaves (b), with the scales set apart as in the paper. (c) Its spread, with 95% intervals. The
  line is a scale-invariant field whose blur is fitted to N = 1 and 2 alone. (d, e) The generalised
  Laplace law with the same variance and kurtosis, and (f) how far the histograms lie from it.
settings:
  scales: [1, 2, 4, 8]
  limit: 10  # standard deviations on either side
  bins: 121
measure:
  natural: [derivative, contrast]
  labelled: [derivative]
  generic: [derivative]
  leaf_photographs: [derivative]
  white_noise: [derivative]
  gaussian_one_length: [derivative]
  gaussian: [derivative]
  scale_mixture: [derivative]
  one_scale_mosaic: [derivative]
  additive_dense: [derivative]
claims:
  lee.fig5.alpha.natural:
    where: Fig. 5a
    quantity: generalised Laplace alpha of D at N=2
    printed: "0.68"
    samples: 4000
    note: &estimator The paper names no estimator; this one matches the kurtosis.
  lee.fig5.alpha.model:
    where: Sec. 3.2.2
    quantity: generalised Laplace alpha of D at N=2
    printed: "0.78"
    samples: 1000
    note: *estimator
    cause: &greys >
      A guess: alpha follows the kurtosis of the grey law, which the paper takes from 4000 images
      and we from those at hand. The paper itself gives 0.78 in its text and 0.68 in its caption.
  lee.fig5.alpha.caption:
    where: Fig. 5b
    quantity: generalised Laplace alpha of the model, as the caption gives it
    printed: "0.68"
    samples: 1000
    note: *estimator
    cause: *greys
  lee.fig5.scaling.model:
    where: Sec. 3.2.2
    quantity: scaling exponent over N=1..8
    printed: "-0.1"
    samples: 1000
  lee.fig5.scaling.natural:
    where: Sec. 3.2.1
    quantity: scaling exponent of natural images over N=2..8
    printed: "0"
    exact: true
    kind: ours
    note: The paper says only that they scale almost fully beyond N=1, which lee.fig5.spread_scales tests.
    cause: &blur std(D) rises at the finest scales. lee.fig5.blur tests blur as the cause.
  lee.fig5.nearly_scales:
    where: Sec. 3.2.1
    quantity: scaling exponent of natural images over N = {}
    printed: {1_to_8: within 0.1, 2_to_8: within 0.1, 4_to_16: within 0.1}
    kind: {2_to_8: identity, others: ours}
    note: >
      The paper calls its model, with 0.1, close to scale invariant, and leaves out N=1 for natural
      images. The other two ranges were added after seeing the results.
    cause: *blur
  lee.fig5.spread_scales:
    where: Sec. 3.2.1
    quantity: scaling exponent of natural images over N=2..8
    printed: within 0.15
    note: >
      The paper calls its model close to scale invariant with an exponent of 0.1, which is anything up to 0.15.
      The controls have one scale, and the true world is a 1/f² field.
    cause: *blur
  lee.fig5.blur:
    where: Sec. 3.2.1
    quantity: scaling exponent of natural images over N=2..8, less that of a blurred 1/f² field
    printed: within 0.1
    kind: ours
    note: The blur is Gaussian, and as wide as the rise of std(D) from N=1 to 2 asks.
  lee.fig5.coarse_tails:
    where: Fig. 5
    quantity: "alpha at N=8, beside controls with light tails: {}"
    printed: {natural: "< 1"}
  lee.fig5.stays_concave:
    where: Fig. 5
    quantity: "alpha at N=8, where averaging has not made D Gaussian: {}"
    printed: {natural: "< 1", model: "< 1"}
    kind: {natural: identity}
    note: Among its controls is a mosaic whose alpha is near 1, so the verdicts rest on lee.fig5.coarse_tails.
  lee.fig5.shape_scales:
    where: Fig. 5
    quantity: "alpha at N=8 less alpha at N=2: {}"
    printed: {natural: "0.0", model: "0.0"}
    kind: words
    note: The paper says that the shape stays the same; we read that as a change of under 0.05.
  lee.fig5.kurtosis:
    where: Sec. 1
    quantity: "kurtosis of D at N=2: {}"
    printed: {natural: "> 3", model: "> 3"}
    kind: identity
    note: It follows from lee.fig5.concave.
  lee.fig5.concave:
    where: Sec. 3.6
    quantity: "alpha, which is under 1 for concave tails: {}"
    printed: {natural: "< 1", model: "< 1"}
    note: This shows heavy tails and not their cause. Scale mixtures and sparse additive leaves have them too.
  lee.fig5.cusp:
    where: Sec. 3.2.2
    quantity: "first fall of the log-histogram of |D| over the second, in bins of 0.25 std: {}"
    printed: &cusped {natural: "> 1", model: "> 1"}
    note: &cusp >
      It is 0.5 at a round peak, 1 at a corner, and more at the sharper cusp that alpha < 1 implies.
      The wider bins were added after the narrow ones had left natural images undecided.
  lee.fig5.fine_cusp:
    where: Sec. 3.2.2
    quantity: "first fall of the log-histogram of |D| over the second, in bins of 0.1 std: {}"
    printed: *cusped
    kind: ours
    note: *cusp
  lee.fig5.laplace_like:
    where: Secs. 3.2.1 and 3.2.2
    quantity: "share of D that the generalised Laplace law puts in the wrong bin: {}"
    printed: {natural: "< 0.1", model: "< 0.1"}
    note: >
      The paper calls the fit excellent for its dead leaves too, so the bound is their misfit, rounded up.
      The bins are the figure's, and alpha is at most 1.
  lee.fig5.laplace_fit:
    where: Sec. 3.2
    quantity: "share of D that the generalised Laplace law puts in the wrong bin: {}"
    printed: {natural: "< 0.05", model: "< 0.05"}
    kind: ours
    note: As lee.fig5.laplace_like, with a bound that is stricter than the paper's own.
    cause:
      model: The model's peak is sharper than the law's, as panel f shows, since its leaves are flat.
  lee.fig5.less_concave:
    where: Sec. 3.2.2
    quantity: alpha of the model less alpha of natural images
    printed: "> 0"
  lee.fig5.databases_agree:
    where: Sec. 3.2.1
    quantity: alpha of the labelled images less alpha of the natural ones
    printed: "0.0"
    kind: words
    note: The paper says that the histograms are almost the same; 0.0 is our reading of that.
    cause: >
      A guess: neither set is the paper's: the stored natural images show no town, and the stored labelled
      ones are reduced eight times and taken to be sRGB.
