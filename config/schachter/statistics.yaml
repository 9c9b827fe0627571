title: Statistics of cell structure mosaics
caption: >
  The statistics of Sec. 5 for three greys, each with noise of variance 25, in cells of mean area
  100 square pixels. Markers are simulation and lines theory. The noise lifts the variogram and the
  edge value at short distances, and keeps the autocorrelation below W(d).
settings:
  dark: 21  # the claims take the bins below this grey level
  bright: 39  # or above this
  small: 6  # and those of differences within this of 0
measure:
  cells_poisson_line: [needles, transitions]
  cells_voronoi: [needles, transitions]
  cells_delaunay: [needles, transitions]
  cells_johnson_mehl: [needles, transitions]
  cells_checkerboard: [needles, transitions]
  cells_hexagonal: [needles, transitions]
  cells_triangular: [needles, transitions]
  chains: [needles]
  colouring_normal: [needles]
claims:
  schachter.statistics.histogram:
    where: Sec. 5a
    quantity: share of grey levels below 21, {}
    printed: {poisson_line: theory, voronoi: theory}
  schachter.statistics.cooccurrence:
    where: Sec. 5b
    quantity: share of needles of 5 pixels with both ends below 21, {}
    printed: {poisson_line: theory, voronoi: theory}
  schachter.statistics.bright:
    where: Sec. 5a
    quantity: share of grey levels above 39, {}
    printed: {voronoi: theory}
    note: The control is the formula with equally likely colours.
  schachter.statistics.both_bright:
    where: Sec. 5b
    quantity: share of needles of 5 pixels with both ends above 39, {}
    printed: {voronoi: theory}
    note: The controls are the formula with W(d) = 0 and with W(d) = 1.
  schachter.statistics.difference:
    where: Sec. 5c
    quantity: share of needles of 5 pixels whose ends differ by less than 6, {}
    printed: {poisson_line: theory, voronoi: theory}
  schachter.statistics.variogram:
    where: Sec. 5d; Ahuja and Rosenfeld, Sec. V-D
    quantity: variogram at 5 pixels by the corrected formula, {}
    printed: {poisson_line: theory, voronoi: theory, hexagonal: theory}
    note: With 2 (Sigma(0) - Sigma(d)) as the term for two points in one cell.
  schachter.statistics.variogram_as_printed:
    where: Sec. 5d
    quantity: variogram at 5 pixels by the printed formula, {}
    printed: {voronoi: theory}
    cause: >
      For two points in one cell the formula has 2 Sigma(d), which is 0 for white noise and does not
      vanish at d = 0. The paper's own definition of V(d) gives 2 (Sigma(0) - Sigma(d)).
  schachter.statistics.autocorrelation:
    where: Sec. 5e; Ahuja and Rosenfeld, Sec. V-B
    quantity: autocorrelation of the pixels at 5 pixels, with their noise, {}
    printed: {poisson_line: theory, voronoi: theory, hexagonal: theory}
    note: W(d) times the share of the variance that is not noise.
  schachter.statistics.autocorrelation_as_printed:
    where: Sec. 5e
    quantity: autocorrelation at 5 pixels against W(d), {}
    printed: {voronoi: theory}
    kind: ours
    cause: >
      This row divides by the variance of the pixels, noise included. The paper divides by its own
      AC(0), the variance of the cells' mean greys: see schachter.statistics.autocovariance.
  schachter.statistics.autocovariance:
    where: Sec. 5e
    quantity: autocovariance at 5 pixels over the variance of the cells' mean greys, {}
    printed: {voronoi: theory}
    note: >
      The paper's own definition, with white noise as it assumes. The control divides by the
      variance of the pixels.
  schachter.statistics.edge_density:
    where: Ahuja and Rosenfeld, Sec. V-C
    quantity: edge value per unit area, 2 P delta / pi, {}
    printed: {poisson_line: theory, voronoi: theory, hexagonal: theory}
    note: Without the noise, and extrapolated to pixels of no size.
  schachter.statistics.diagonal_steps:
    where: Ahuja and Rosenfeld, Sec. V-C
    quantity: diagonal steps of the borders' chain code per pixel, {}
    printed: {voronoi: theory}
    cause: >
      4 P (sqrt 2 - 1) / pi is the length of the diagonal steps; their number is sqrt 2 times
      smaller. A guess for the few per cent that remain is the vertices, where chains end.
