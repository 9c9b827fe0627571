lee.mixture:
  where: Sec. 3.5.2
  statement: Natural two-pixel statistics confirm a mixture of same and different objects.
  claims: [lee.fig13.fits.*, lee.fig13.two_terms.*]
  figure: lee/fig13
  natural: true
  reading:
    undecided: >
      Eq. 32 fits well, but it fits Gaussian pairs better still, so the fit confirms nothing. Whether
      both of its terms are needed is too uncertain in these photographs, and sparse additive leaves
      need both too.
lee.parts:
  where: Sec. 3.5.2
  statement: Natural objects have parts.
  claims: [lee.fig14.g_widens, lee.fig14.above_p_same.16, lee.fig10.model_varies_more]
  figure: lee/fig14
  natural: true
  reading:
    undecided: >
      The paper's signs of parts, a wider g and a larger lambda, show in a Gaussian field as well,
      which has no objects. We know no test on two pixels that tells parts from smooth shading.
