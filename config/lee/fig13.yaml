title: Co-occurrence in natural images
caption: >
  As Fig. 12, for natural images (left) and their nearest mixture (centre). On the right are dead
  leaves at the measured distance whose λ is closest. Knots and straight stretches in the outer
  contours come from the highlights and saturated pixels of single photographs.
settings:
  lags: [2, 16, 128]
  levels: [-9, -7, -5, -3, -1]
  limit: 6  # the largest difference drawn
measure:
  natural: [bivariate]
  generic: [bivariate]
  gaussian: [bivariate]
  additive_sparse: [bivariate]
  scale_mixture: [bivariate]
claims:
  lee.fig13.fits:
    where: Fig. 13
    quantity: share of the pixels' mutual information that Eq. 32 explains at x = {}
    printed: {"2": "> 0.8", "16": "> 0.8", "128": "> 0.8"}
    note: >
      The paper calls the fit good; 0.8 is our reading of that. Gaussian pairs fit too, so the mixture
      is judged by the rows of lee.objects.
  lee.fig13.two_terms:
    where: Fig. 13
    quantity: share of what the better term of Eq. 32 leaves alone that both together explain at x = {}
    printed: {"16": "> 0.8", "128": "> 0.8"}
    kind: ours
    note: >
      A Gaussian pair is the term for one object exactly, so a good fit shows no mixture. What
      sampling noise adds to the better term's distance, up to half of it, is taken off by the jackknife,
      so the share can pass 1.
  lee.fig13.equal_lambda:
    where: Fig. 13
    quantity: probability shared by natural images at x = {} and dead leaves with the nearest lambda
    printed: {"2": "> 0.9", "16": "> 0.9", "128": "> 0.9"}
    kind: ours
    note: The contrasts are not matched, and the bound is not the paper's. lee.alike.pairs replaces it.
    cause: The model's pixels spread less than natural ones.
