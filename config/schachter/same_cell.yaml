title: The chance that two points share a cell
caption: >
  W(d) of the seven cell structures, each with a mean cell area of 100 square pixels. The theory is
  the paper's closed form for Poisson lines and squares, its corrected form for hexagons and
  triangles, and quadrature for the three structures on random nuclei. Bars are 95% intervals.
settings:
  lag: 5  # of the first claims
  checkerboard_second: 12  # lags in the later branches of the formulas
  hexagonal_second: 8
  hexagonal_third: 11
  triangular_second: 14
ensembles:  # unequal probabilities tell the rows of a transition matrix from its columns
  cells_poisson_line:
    model: {name: poisson_line, intensity: 0.05642, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 400
    quick: {count: 20}
  cells_voronoi:
    model: {name: voronoi, intensity: 0.01, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  cells_delaunay:
    model: {name: delaunay, intensity: 0.005, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  cells_johnson_mehl:
    model: {name: johnson_mehl, intensity: 0.01, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  cells_checkerboard:
    model: {name: checkerboard, side: 10, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  cells_hexagonal:
    model: {name: hexagonal, side: 6.204, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  cells_triangular:
    model: {name: triangular, side: 15.197, probabilities: [0.2, 0.3, 0.5]}
    size: 128
    count: 160
    quick: {count: 20}
  chains:  # a true world for Poisson lines
    model: {name: poisson_line, intensity: 0.05642, probabilities: [0.2, 0.3, 0.5], aligned: true,
      _target_: leafmosaic.models.chains.Chains}
    size: 128
    count: 200
    quick: {count: 20}
measure:
  cells_poisson_line: [same_cell]
  cells_voronoi: [same_cell]
  cells_delaunay: [same_cell]
  cells_johnson_mehl: [same_cell]
  cells_checkerboard: [same_cell]
  cells_hexagonal: [same_cell]
  cells_triangular: [same_cell]
  chains: [same_cell]
claims:
  schachter.same_cell.near:
    where: Secs. 3.2 and 3.3
    quantity: W(d), {}
    printed:
      poisson_line: theory
      voronoi: theory
      delaunay: theory
      johnson_mehl: theory
      checkerboard: theory
      hexagonal: theory
      triangular: theory
    kind: {voronoi: ours, delaunay: ours, johnson_mehl: ours}
    note: The paper has no formula for Voronoi, Delaunay and Johnson–Mehl cells; theirs is by quadrature.
  schachter.same_cell.far:
    where: Sec. 3.3
    quantity: W(d), {} branch, corrected where the print is wrong
    printed:
      checkerboard_second: theory
      hexagonal_second: theory
      hexagonal_third: theory
      triangular_second: theory
    note: The rows for hexagons and triangles pass against our corrected formulas, not the printed ones.
  schachter.same_cell.sized:
    where: Sec. 3.3
    quantity: W(d) against that of other sizes, {} branch, corrected where the print is wrong
    printed:
      checkerboard_first: theory
      hexagonal_first: theory
      hexagonal_second: theory
      hexagonal_third: theory
    note: >
      In these branches another structure of the same area has nearly the same W(d). So the controls
      are the formula for sides a tenth shorter and a tenth longer.
  schachter.same_cell.as_printed:
    where: Sec. 3.3
    quantity: W(d) as printed, {} branch
    printed: {hexagonal_third: theory, triangular_second: theory}
    cause:
      hexagonal_third: The formula as scanned lacks the term 10 sqrt(3 (d/a)^2 - 9) / (3 pi), and is negative.
      triangular_second: The arccosine term of W_2 has a plus sign as scanned, and needs a minus.
