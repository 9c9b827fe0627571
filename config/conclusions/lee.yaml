lee.only_occlusion:
  where: Abstract, and Secs. 3.6 and 4
  statement: Gaussian and additive models fail where dead leaves succeed.
  claims: [lee.fig9.no_cusp.additive_*, chainais.comparison.only_occlusion.*]
  figure: chainais/comparison
  natural: true
  note: The paper gives no parameters for its additive model, so we try a sparse and a dense one.
  reading:
    partly: >
      The paper's headline mostly fails. Gaussian and dense additive models do lack the heavy tails,
      but sparse additive leaves, which hide nothing, have them. Of five statistics, dead leaves are
      clearly the nearest to natural images only on the joint histogram of two pixels.
lee.natural_derivative:
  where: Sec. 3.2.1
  statement: Natural derivatives follow a generalised Laplace law, with a cusp and concave tails.
  claims: [lee.fig5.laplace_fit.natural, lee.fig5.concave.natural]
  figure: lee/fig05
  natural: true
  note: >
    The cusp is tested by the fit, which a scale mixture with a round peak fails. The stricter test
    of the peak alone, lee.fig5.cusp, was left out after it had proved too noisy for 48 photographs.
lee.natural_scaling:
  where: Sec. 3.2.1
  statement: Natural images are nearly scale invariant, in the spread of the derivative and in its heavy tails.
  claims: [lee.fig5.nearly_scales.2_to_8, lee.fig5.stays_concave.natural]
  figure: lee/fig05
  natural: true
  reading:
    partly: >
      The heavy tails last at coarser scales. The spread still grows from N = 2 to 8, by about as
      much as our bound allows. Blur accounts for most of that: see lee.fig5.blur.
lee.natural_haar:
  where: Secs. 3.3 and 3.6
  statement: Pairs of natural Haar responses do not have the elliptic contours of Gaussian scale mixtures.
  claims: [lee.fig8.not_elliptic.hv, lee.fig8.not_elliptic.hd]
  figure: lee/fig08
  natural: true
  note: >
    Only cousins test it. Brothers lie apart, where a scale mixture's gain differs and its contours
    are not elliptic either, as the paper's note 2 says.
lee.agreement:
  where: Abstract, and Sec. 3.6
  statement: Dead leaves agree with natural images in numbers, and not only in kind.
  claims:
    - lee.agrees.*
    - lee.sec3_6.derivative
    - lee.pixels.spread
    - lee.fig9.agrees.*
    - lee.fig13.equal_lambda.*
  figure: lee/summary
  natural: true
  note: The bounds are ours, and the photographs are not the paper's.
  reading:
    fails: >
      They agree in kind, and alpha and the slope of the covariance come very close, though too few
      photographs leave those undecided. The scaling, the spread of pixels, the Haar contours and the
      two-pixel histograms at equal lambda differ.
