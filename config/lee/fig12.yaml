title: Co-occurrence in dead leaves
caption: >
  Contours of the joint log density of the sum u and difference v of two pixels x apart in a row
  (left), and of the nearest mixture of the form of Eq. 32 (right). The knots along v = 0 are
  peaks of the grey law, which is that of a few dozen photographs.
settings:
  lags: [2, 16, 128]
  levels: [-9, -7, -5, -3, -1]
  limit: 6  # the largest difference drawn
measure:
  generic: [bivariate]
  scale_mixture: [bivariate]
  additive_sparse: [bivariate]
claims:
  lee.fig12.fits:
    where: Fig. 12
    quantity: share of the pixels' mutual information that Eq. 32 explains at x = {}
    printed: {"2": "> 0.9", "16": "> 0.9", "128": "> 0.9"}
    note: The paper calls the agreement very good; 0.9 is our reading of that.
  lee.fig12.two_terms:
    where: Fig. 12
    quantity: share of what the better term of Eq. 32 leaves alone that both together explain at x = {}
    printed: {"16": "> 0.8", "128": "> 0.8"}
    kind: ours
    note: >
      A Gaussian pair is the term for one object exactly, so a good fit shows no mixture. What
      sampling noise adds to the better term's distance, up to half of it, is taken off by the jackknife,
      so the share can pass 1.
