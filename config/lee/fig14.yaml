title: The mixture that fits natural images
caption: >
  As Fig. 11, for natural images. (a) Their λ, with 95% intervals, beside that of dead leaves.
  (b) At short distances few pairs are left to q, which strays from its shape at long ones.
  (c) The difference within an "object" widens with distance. The paper takes that for parts, but
  it widens in Gaussian fields too. The intervals of λ are cut at 1.
settings:
  compared: [2, 128]  # the distances at which the functions are compared
measure:
  natural: [bivariate]
  generic: [bivariate]
  gaussian: [bivariate]
  additive_sparse: [bivariate]
  scale_mixture: [bivariate]
claims:
  lee.fig14.above_p_same:
    where: Fig. 14a
    quantity: lambda(x) of natural images less the model's P_same(x) at x = {}
    printed: {"1": "> 0", "2": "> 0", "4": "> 0", "8": "> 0", "16": "> 0", "32": "> 0", "64": "> 0", "128": "> 0"}
  lee.fig14.g_widens:
    where: Fig. 14c
    quantity: standard deviation of g at x = 128 over that at x = 2
    printed: "> 1"
    note: It widens in fields without objects too, so parts are judged by the rows of lee.objects.
  lee.fig14.steady:
    where: Fig. 14b, d
    quantity: area shared by the densities {} at x = 2 and x = 128
    printed: {q: "> 0.8", h: "> 0.8"}
    note: The paper says that they depend little on x; 0.8 is our reading of that.
    cause: &few_pairs >
      A guess: with lambda near 1, q rests on a small share of the pairs.
  lee.fig14.h_like_q:
    where: Fig. 14b, d
    quantity: area shared by the densities h and q at x = {}
    printed: {"2": "> 0.8", "16": "> 0.8", "128": "> 0.8"}
    note: The paper says that they are almost the same; 0.8 is our reading of that.
    cause: *few_pairs
