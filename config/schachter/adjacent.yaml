title: The sizes of adjacent cells
caption: >
  The correlation between the logarithms of the sizes of two cells that follow each other along a
  transect, with 95% intervals. (a) Their widths on that transect are independent for Poisson lines,
  and not for the other random cells. (b) Their areas are not, even for Poisson lines: two cells
  share a whole edge, and the lines that end it. In the last world each row is cut at random, and
  its cells are one pixel high.
ensembles:
  chains_in_rows:
    model: {name: poisson_line, intensity: 0.05642, aligned: false, _target_: leafmosaic.models.chains.Chains}
    size: 128
    count: 60
    quick: {count: 10}
measure:
  cells_poisson_line: [adjacent_sizes]
  cells_voronoi: [adjacent_sizes]
  cells_delaunay: [adjacent_sizes]
  cells_checkerboard: [adjacent_sizes]
  chains_in_rows: [adjacent_sizes]
claims:
  schachter.adjacent.independent:
    where: Secs. 3.2a and 3.2b
    quantity: correlation of the log {}s of adjacent cells, poisson line
    printed: {width: "0", area: "0"}
    exact: true
    kind: {width: words, area: ours}
    note: >
      The paper says "sizes", while it derives the widths along a transect. Pairs are those that a
      transect meets, so each counts by the length of its border.
    cause:
      area: Adjacent cells share a whole edge, and a long edge makes both of them large.
  schachter.adjacent.occupancy:
    where: Sec. 3.2b
    quantity: correlation of the log widths of adjacent cells, voronoi
    printed: "< -0.04"
    note: >
      The paper says only that they are not independent. The bound is about ten standard errors of
      the world of independent widths, so that it fails clearly. Its sign was chosen with the result known.
