title: Nested and flat leaves on photographs that they were not fitted to
caption: >-
  Both models have the same camera, and were fitted by the same search to the same 24 of the stored images: nested
  leaves with 20 free keys, and flat leaves with all 14 that act on them. Their sums over 1,600 images are stored.
  All images are cut to 256 x 256 and lose their means. A score is the root-mean-square gap, in standard errors of
  the gap that sampling would leave, over (a) the 76 statistics of the fit and (b) the 20 changes from the finest
  to the coarsest scale or lag. In 19 of 20 random splits, one half of the photographs scores within the grey band
  against the other. Bars are 95% intervals; in (a) and (b) they are of the model's samples alone.
table: true
settings:
  splits: 200  # of the photographs into random halves
  share: 0.95  # of those splits, that the yardstick covers
  quick: {splits: 40}
measure: {natural: [crops, crop_pairs], few_leaves: [crop_pairs], gaussian: [crops]}
claims:
  beyond.unseen.parts:
    where: Lee et al., Sec. 4
    quantity: squared score of flat leaves less that of nested leaves, on the {} of unseen photographs
    printed: {statistics: "> 0", trends: "> 0"}
    kind: ours
    note: >-
      Nested leaves have 20 free keys and flat leaves 14, which give them no direction. The trends are the changes
      with scale; they were chosen once the statistics were known not to separate the two.
  beyond.unseen.alike:
    where: Lee et al., Sec. 4
    quantity: score of nested leaves on the {} of unseen photographs, less the most that other photographs score
    printed: {statistics: "< 0", trends: "< 0"}
    kind: ours
    note: The yardstick is what one half of the photographs scores against the other, in 19 of 20 random splits.
  beyond.unseen.near:
    where: Lee et al., Sec. 4
    quantity: score of nested leaves on the {} of unseen photographs, over the most that other photographs score
    printed: {statistics: "< 2"}
    kind: ours
    note: >-
      Being the less wrong of two models is no fit, as on a Gaussian field. The bound lies between what images
      of nested leaves give, 0.9, and what those of flat leaves give, 2.3.
  beyond.unseen.kurtosis:
    where: Lee et al., Sec. 3.2.1
    quantity: change of ln kurtosis of D from N=1 to 16, nested leaves less unseen photographs
    printed: "< 0"
    kind: ours
    note: A suspected fault of the model, that its kurtosis falls too fast with scale. It is among the trends.
  beyond.unseen.diagonal:
    where: Lee et al., Sec. 3.3
    quantity: ln of the diagonal Haar response's relative std at N=1 to 4, nested leaves less unseen photographs
    printed: "> 0"
    kind: ours
    note: A suspected fault of the model, that it has too much diagonal energy. It is among the statistics.
  beyond.unseen.lambda:
    where: Lee et al., Fig. 14
    quantity: lambda of nested leaves less that of unseen photographs, in like crops, at the {} lag
    printed: {near: within 0.11, far: within 0.06}
    kind: ours
    note: >-
      The lags are 4 and 64. Each bound is half way from nested leaves (0.87 and 0.33) to Lee's dead leaves (0.65 and
      0.21). The pairs are nearly Gaussian, and almost equally good fits can differ in lambda by 0.1, which the
      interval leaves out.
