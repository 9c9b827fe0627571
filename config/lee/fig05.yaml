title: Derivative statistics and scaling
caption: >
  The difference D of adjacent means of N x N blocks, for natural images (a) and generic dead
  leaves (b). Above, four scales, overlaid where the paper shifts them apart. Below, the
  generalised Laplace law with the same variance and kurtosis, and alpha by two other estimators.
settings:
  scales: [1, 2, 4, 8]
  limit: 10  # standard deviations on either side
  bins: 121
measure:
  natural: [derivative, contrast]
  labelled: [derivative]
  generic: [derivative]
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
      Alpha follows the kurtosis of the grey law, which the paper takes from 4000 images and we
      from those at hand; the interval leaves that out. The paper itself gives 0.78 in its text and 0.68 in its caption.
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
    note: The paper says that they scale almost fully beyond N=1; 0 is our reading of that.
    cause: In the stored 48 images std(D) still rises from N=2 to 4, as blur would make it.
  lee.fig5.shape_scales:
    where: Fig. 5
    quantity: "alpha at N=8 less alpha at N=2: {}"
    printed: {natural: "0.0", model: "0.0"}
    note: The paper says that the shape stays the same; we read that as a change of under 0.05.
  lee.fig5.kurtosis:
    where: Sec. 1
    quantity: "kurtosis of D at N=2: {}"
    printed: {natural: "> 3", model: "> 3"}
  lee.fig5.concave:
    where: Sec. 3.6
    quantity: "alpha, which is under 1 for a cusp and concave tails: {}"
    printed: {natural: "< 1", model: "< 1"}
  lee.fig5.less_concave:
    where: Sec. 3.2.2
    quantity: alpha of the model less alpha of natural images
    printed: "> 0"
    cause: >
      The stored 48 images leave the natural alpha uncertain by 0.1, which is the whole of the
      paper's difference.
  lee.fig5.databases_agree:
    where: Sec. 3.2.1
    quantity: alpha of the labelled images less alpha of the natural ones
    printed: "0.0"
    note: The paper says that the histograms are almost the same; 0.0 is our reading of that.
    cause: >
      Neither set is the paper's: the stored natural images show no town, and the stored labelled
      ones are reduced eight times and taken to be sRGB.
