lee.cubic_law:
  where: Sec. 2.2
  statement: Only the cubic law of sizes gives scale invariance.
  claims: [lee.eq13.spread, lee.eq13.shape, lee.eq13.limit]
  figure: lee/cubic_law
  note: The controls are neighbouring power laws.
  reading:
    holds: It is exact only in the limit. Between the paper's cut-offs a slightly flatter law scales better.
lee.cut_offs:
  where: Sec. 2.3 and Appendix B
  statement: Without a largest size one leaf fills the image, and without a smallest size specks do.
  claims: [lee.eq45.front_1e9, lee.eq45.images_1e7, lee.sec2_3.r_min.front_1e9]
  figure: lee/fig15
  note: No simulation reaches a limit, so these test the formulas that tend to it, at the widest cut-offs.
  reading:
    holds: Both limits are approached only as fast as the logarithm of r_max / r_min grows.
lee.two_points:
  where: Secs. 2.1.1 and 2.4
  statement: >-
    Laying leaves front to back samples the stationary model, whose two-point law is a known mixture
    with a covariance near a power law.
  claims: [lee.eq7.p_same, lee.eq16.16, lee.eq17.tails, lee.fig2.misfit, lee.eq21.spectrum]
  figure: lee/fig02
