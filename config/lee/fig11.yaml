title: The mixture that fits dead leaves
caption: >
  Eq. 32 at least Kullback-Leibler distance from the joint histogram of two pixels x apart. (a) The
  weight λ of the same object, with 95% intervals, and the chance that two points share a leaf.
  (b to d) The three fitted densities; h is drawn against u / 2 so that it compares with q.
  Grey levels beyond those of 99.5% of the pixels are fitted but not drawn.
settings:
  compared: [2, 128]  # the distances at which the functions are compared
measure:
  generic: [bivariate]
  gaussian: [bivariate]
  additive_sparse: [bivariate]
claims:
  lee.fig11.above_p_same:
    where: Fig. 11a
    quantity: lambda(x) - P_same(x) at x = {}
    printed: {"1": "> 0", "2": "> 0", "4": "> 0", "8": "> 0", "16": "> 0", "32": "> 0", "64": "> 0", "128": "> 0"}
  lee.fig11.steady:
    where: Fig. 11b-d
    quantity: area shared by the densities {} at x = 2 and x = 128
    printed: {q: "> 0.8", g: "> 0.8", h: "> 0.8"}
    note: The paper says that they depend very little on x; 0.8 is our reading of that.
    cause: &few_pairs >
      A guess: at short distances lambda is near 1, so q rests on the few pairs that straddle an edge.
  lee.fig11.h_like_q:
    where: Fig. 11b, d
    quantity: area shared by the densities h and q at x = {}
    printed: {"2": "> 0.8", "16": "> 0.8", "128": "> 0.8"}
    note: The paper says that they are almost the same; 0.8 is our reading of that.
    cause: *few_pairs
