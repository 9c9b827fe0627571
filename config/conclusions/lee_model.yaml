lee.cubic_law:
  where: Sec. 2.2
  statement: Only the cubic law of sizes gives scale invariance.
  parts:
    in the spread of D: [lee.eq13.spread]
    in its shape: [lee.eq13.shape]
    as the cut-offs recede: [lee.eq13.limit]
  figure: lee/cubic_law
  note: The controls are neighbouring power laws, and for the shape also cells of one size.
  meaning:
    holds: >-
      It is exact only in the limit, as the paper says. Between its cut-offs a slightly flatter law
      scales better.
lee.cut_offs:
  where: Sec. 2.3 and Appendix B
  statement: Without a largest size one leaf fills the image, and without a smallest size specks do.
  parts:
    one leaf fills it: [lee.eq45.front_1e9, lee.eq45.images_1e7]
    specks fill it: [lee.sec2_3.r_min.front_1e9]
  figure: lee/fig15
  corrected: Eq. 37 is taken as p(r) = 1 / (r ln(r_max / r_min)).
  note: No simulation reaches a limit, so these test the formulas that tend to it, at the widest cut-offs.
  meaning:
    holds: Both limits are approached only as fast as the logarithm of r_max / r_min grows.
lee.two_points:
  where: Secs. 2.1.1 and 2.4
  statement: >-
    Laying leaves front to back samples the stationary model, whose two-point law is a known mixture
    with a covariance and a spectrum near power laws.
  parts:
    front to back is stationary: [lee.eq7.p_same, lee.eq7.constant]
    the chance of one leaf: [lee.eq16.1, lee.eq16.16]
    the mixture of differences: [lee.eq17.peak, lee.eq17.tails]
    the covariance is near a power law: [lee.fig2.misfit]
    images have the spectrum that it implies: [lee.fig2.spectrum]
    which is near a power law too: [lee.fig2.power_law]
  figure: lee/fig02
  corrected: Eq. 39 is integrated from r_min / x to r_max / x, and C_0 in Eq. 19 is the variance.
  meaning:
    holds: >-
      The power laws are those of the continuous model. Pixels are means over an area, which steepens
      the spectrum that one measures.
lee.variant_shapes:
  where: Sec. 3.2.4
  statement: The vegetation-like variant has straighter tails than the man-made-like one, which has shoulders.
  parts:
    relatively straight tails: [lee.fig7.tails.vegetation]
    shoulders: [lee.fig7.tails.man_made]
  figure: lee/fig07
  note: >-
    The model is set against the paper's words for its photographs. Each variant is the other's
    control. They differ in their grey laws too, so the shapes of the leaves need not be the cause.
  meaning:
    holds: The tails of the vegetation-like model are still a little concave, about as much as those of generic disks.
lee.variant_exponents:
  where: Sec. 3.2.4
  statement: The vegetation-like and man-made-like variants have scaling exponents of -0.09 and 0.13.
  readings:
    the regression is over N = 2 to 16, as drawn: [lee.fig7.scaling.vegetation, lee.fig7.scaling.man_made]
    it is over N = 1 to 8: [lee.fig7.expected_from_1, lee.fig7.scaling_from_1.man_made]
  figure: lee/fig07
  note: The paper gives neither the scales of its regression, nor its noise, nor its subpixels.
  meaning:
    undecided: >-
      With little noise each range gives one exponent and misses the other. More noise on the ellipses
      would give both over N = 1 to 8, and squares twice as large over N = 2 to 16. Both were found by trial and
      depart from the text, so neither is a true world. Only the paper's settings can decide, not more images.
