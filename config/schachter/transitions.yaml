title: Transition matrices, the Markov property and patch width
caption: >
  Colours along transects of mosaics with three colours; markers are simulation and lines theory.
  (a to c) Every cell structure has a transition matrix of the form of Eq. 1. (d) In a Markov chain
  the chance that a colour lasts one more step does not depend on the step before, and only the
  Poisson line mosaic is such a chain. Johnson–Mehl cells are not convex and have no curve.
  (e) Only its patches have exponential widths. (f) In every structure a patch is on average
  1 / (1 - p) cells wide; the markers are spread sideways to show them all.
settings:
  lag: 5  # of the claims
  long_run: 25  # pixels
  short_run: 6
measure:
  cells_poisson_line: [transitions]
  cells_voronoi: [transitions]
  cells_delaunay: [transitions]
  cells_johnson_mehl: [transitions]
  cells_checkerboard: [transitions]
  cells_hexagonal: [transitions]
  cells_triangular: [transitions]
  chains: [transitions]
claims:
  schachter.transitions.stay:
    where: Eq. 1
    quantity: chance that the third colour follows itself 5 pixels on, {}
    printed: {poisson_line: theory, voronoi: theory, hexagonal: theory}
  schachter.transitions.change:
    where: Eq. 1
    quantity: chance that the first colour follows the third 5 pixels on, {}
    printed: {poisson_line: theory, voronoi: theory, hexagonal: theory}
  schachter.transitions.memory:
    where: Sec. 3.2
    quantity: memory of the colours at a spacing of 5 pixels, {}
    printed:
      poisson_line: "0"
      voronoi: "!= 0"
      delaunay: "!= 0"
      johnson_mehl: "!= 0"
      checkerboard: "!= 0"
      hexagonal: "!= 0"
      triangular: "!= 0"
    kind: {poisson_line: words, others: ours}
    exact: true
    note: >
      P(stay | stayed) - P(stay | changed), averaged over the colours. A Markov chain has 0. No control
      can clearly fail "not 0", so schachter.transitions.remembers tests the other structures.
  schachter.transitions.remembers:
    where: Sec. 3.2b
    quantity: memory of the colours at a spacing of 5 pixels, against a bound, {}
    printed: {voronoi: "< -0.02", delaunay: "< -0.02"}
    note: >
      The bound is half way from a Markov chain's 0 to the weakest memory that theory gives any other
      structure, Delaunay's -0.04. Hexagons have a greatest width, so they cannot be Markov.
  schachter.transitions.reversible:
    where: Sec. 3.2a, property 1
    quantity: p_1 P_21 - p_2 P_12, poisson line
    printed: "0"
    kind: identity
    note: Any mosaic that looks the same when turned by half a circle is reversible.
    exact: true
  schachter.transitions.lumpable:
    where: Sec. 3.2a, property 2
    quantity: memory with two of the three colours merged, poisson line
    printed: "0"
    kind: words
    exact: true
  schachter.transitions.long_patches:
    where: Sec. 3.2a
    quantity: share of patches at least 25 pixels wide, poisson line
    printed: theory
    note: The exponential law as pixels see it, which is geometric with ratio P_33(1).
  schachter.transitions.short_patches:
    where: Sec. 3.2a
    quantity: share of patches at least 6 pixels wide, poisson line
    printed: theory
    note: >
      The same law, at a width where it is far from that of cells with a typical size. At 25 pixels
      all structures are nearly alike.
  schachter.transitions.patch_width:
    where: Sec. 3.2a; Ahuja and Rosenfeld, Sec. IV-A
    quantity: mean patch width over mean cell width for p = 0.5, {}
    printed:
      poisson_line: theory
      voronoi: theory
      delaunay: theory
      johnson_mehl: theory
      checkerboard: theory
      hexagonal: theory
      triangular: theory
    kind: {johnson_mehl: ours, others: formula}
    note: >
      All runs are pooled, and a cell's width is pi E(A) / E(P). Changes of colour are extrapolated
      from lags 1, 2 and 3 to lag 0, so that patches narrower than a pixel count.
