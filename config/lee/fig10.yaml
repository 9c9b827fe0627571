title: Long-range covariances
caption: >
  The mean squared difference V of two pixels in a row (a), and its derivative (b), with 95%
  intervals. Lines are least-squares fits to V: a power law and a linear term for natural images
  (Eq. 28), and a power law alone for dead leaves (Eq. 29).
settings:  # the lags of the fits, which the paper does not give
  natural_range: [4, 512]
  model_range: [4, 128]
  rises: [8, 32, 128, 512]  # the ends of a short and a long range, of two octaves each
ensembles:  # V(x) is exactly linear
  brownian_strips: {model: {name: brownian}, size: [8, 576], count: 60, quick: {count: 8}}
measure:
  brownian_strips: [variogram]
  natural: [variogram]
  generic: [variogram]
  white_noise: [variogram]
  gaussian_one_length: [variogram]
  gaussian: [variogram]
  one_scale_mosaic: [variogram]
claims:
  lee.fig10.slope.natural:
    where: Fig. 10
    quantity: log-log slope of dV/dx
    printed: "-1.19"
    samples: 4000
    note: &range Over x = 4 to 32.
  lee.fig10.slope.model:
    where: Fig. 10
    quantity: log-log slope of dV/dx
    printed: "-1.16"
    samples: 1000
    note: *range
  lee.eq28.linear_term:
    where: Eq. 28
    quantity: linear coefficient a3 of V(x) for natural images
    printed: "> 0"
    note: >
      The controls are smaller images, and are fitted over the model's range. Dead leaves pass it at some
      seeds, so the verdict rests on lee.eq28.long_range.
  lee.eq28.long_range:
    where: Sec. 3.4, Eqs. 28 and 29
    quantity: "rise of V(x) from x = 128 to 512 over that from 8 to 32: {}"
    printed: {natural: "> 1", model: "< 1"}
    note: >
      Full scale invariance gives 1. As the paper describes Fig. 10, its photographs give about 1.4 and its
      model 0.6. The model's value is exact.
  lee.eq29.no_linear_term:
    where: Eq. 29
    quantity: linear coefficient a3 when Eq. 28 is fitted to dead leaves
    printed: theory
    kind: words
  lee.fig10.model_varies_more:
    where: Sec. 3.5.2
    quantity: V(x) of dead leaves less that of natural images, averaged over x = 4 to 32
    printed: "> 0"
