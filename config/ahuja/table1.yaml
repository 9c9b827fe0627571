label: Table I
title: Black components among 100 cells
caption: >-
  The mean number of black components when each cell is black with probability p. Top: blocks of
  10 x 10 regular cells, counted directly and by the paper's run recursion. Middle: random mosaics
  in which 95 to 105 cells meet a square window, counted on the exact graph of shared edges. Bottom:
  their difference, which the paper conjectures to be zero. The regular cells themselves, seen
  through that window, show how much of it is due to the border.
table: true

settings:
  printed_predictions:
    checkerboard: &checkerboard
      {p0.1: "8.0", p0.2: "14.2", p0.3: "14.5", p0.4: "12.1", p0.5: "8.9",
       p0.6: "6.2", p0.7: "3.1", p0.8: "1.6", p0.9: "1.3"}
    hexagonal: &hexagonal
      {p0.1: "8.6", p0.2: "11.8", p0.3: "11.7", p0.4: "10.2", p0.5: "7.2",
       p0.6: "4.1", p0.7: "2.7", p0.8: "2.0", p0.9: "2.0"}
    triangular: &triangular
      {p0.1: "8.2", p0.2: "14.4", p0.3: "17.1", p0.4: "19.3", p0.5: "16.4",
       p0.6: "11.9", p0.7: "9.7", p0.8: "4.3", p0.9: "1.7"}

ensembles:
  table1_checkerboard:
    model: {name: cell_block, tessellation: checkerboard, colourings: 2000}
    size: 10
    count: 20
    quick: {model: {colourings: 200}}
  table1_hexagonal:
    model: {name: cell_block, tessellation: hexagonal, colourings: 2000}
    size: 10
    count: 20
    quick: {model: {colourings: 200}}
  table1_triangular:
    model: {name: cell_block, tessellation: triangular, colourings: 2000}
    size: 10
    count: 20
    quick: {model: {colourings: 200}}
  # With these values of `cells`, 100 are expected to meet the window.
  table1_poisson_line:
    model: {name: cell_graph, tessellation: poisson_line, cells: 79, given: [95, 105], colourings: 60}
    size: 100
    count: 300
    quick: {count: 20}
  table1_voronoi:
    model: {name: cell_graph, tessellation: voronoi, cells: 77, given: [95, 105], colourings: 60}
    size: 100
    count: 300
    quick: {count: 20}
  table1_delaunay:
    model: {name: cell_graph, tessellation: delaunay, cells: 73, given: [95, 105], colourings: 60}
    size: 100
    count: 300
    quick: {count: 20}
  # True worlds: the regular cells once more, as a block and through the window.
  table1_checkerboard_again:
    model: {name: cell_block, tessellation: checkerboard, colourings: 500}
    <<: &again {size: 10, count: 20, quick: {model: {colourings: 100}}}
  table1_hexagonal_again:
    {model: {name: cell_block, tessellation: hexagonal, colourings: 500}, <<: *again}
  table1_triangular_again:
    {model: {name: cell_block, tessellation: triangular, colourings: 500}, <<: *again}
  table1_checkerboard_window:
    model: {name: cell_graph, tessellation: checkerboard, cells: 77, given: [95, 105], colourings: 60}
    <<: &window {size: 100, count: 200, quick: {count: 20}}
  table1_hexagonal_window:
    model: {name: cell_graph, tessellation: hexagonal, cells: 78, given: [95, 105], colourings: 60}
    <<: *window
  table1_triangular_window:
    model: {name: cell_graph, tessellation: triangular, cells: 73.5, given: [95, 105], colourings: 60}
    <<: *window

measure:
  table1_checkerboard: [graph_components, row_runs]
  table1_hexagonal: [graph_components, row_runs]
  table1_triangular: [graph_components, row_runs]
  table1_poisson_line: [graph_components]
  table1_voronoi: [graph_components]
  table1_delaunay: [graph_components]
  table1_checkerboard_again: [graph_components]
  table1_hexagonal_again: [graph_components]
  table1_triangular_again: [graph_components]
  table1_checkerboard_window: [graph_components]
  table1_hexagonal_window: [graph_components]
  table1_triangular_window: [graph_components]

claims:
  ahuja.table1.poisson_line.predicted:
    where: Table I
    quantity: black components among 10 x 10 squares, {}
    printed: *checkerboard
    cause: &noisy >-
      The column scatters about the true count as means of ten colourings do: see ahuja.table1.noise.
      Noise in T(r) alone cannot give a value above the most that any T(r) gives, so a guess is that
      the runs were sampled too.
  ahuja.table1.poisson_line.observed:
    where: Table I
    quantity: black components among 100 Poisson line cells, {}
    printed:
      {p0.1: "8.0", p0.2: "14.7", p0.3: "13.7", p0.4: "10.0", p0.5: "9.0",
       p0.6: "4.7", p0.7: "2.3", p0.8: "2.3", p0.9: "1.0"}
    samples: 3
    note: &three The printed values are multiples of 1/3, so they are taken as means of three.
  ahuja.table1.voronoi.predicted:
    where: Table I
    quantity: black components among 10 x 10 hexagons, {}
    printed: *hexagonal
    cause: >-
      The column is one component too high at every p. Less exactly 1, it scatters about the true
      count as means of ten colourings do: see ahuja.table1.noise. A miscounted row or border would
      grow and shrink with p, so the 1 is a constant of the paper's calculation, which it leaves to a
      report.
  ahuja.table1.voronoi.observed:
    where: Table I
    quantity: black components among 100 Voronoi cells, {}
    printed:
      {p0.1: "7.0", p0.2: "10.7", p0.3: "9.3", p0.4: "10.0", p0.5: "5.0",
       p0.6: "3.7", p0.7: "2.3", p0.8: "1.7", p0.9: "1.0"}
    samples: 3
    note: *three
  ahuja.table1.delaunay.predicted:
    where: Table I
    quantity: black components among 10 x 10 triangles, {}
    printed: *triangular
    cause: *noisy
  ahuja.table1.delaunay.observed:
    where: Table I
    quantity: black components among 100 Delaunay cells, {}
    printed:
      {p0.1: "10.7", p0.2: "15.7", p0.3: "17.3", p0.4: "15.3", p0.5: "17.3",
       p0.6: "9.0", p0.7: "6.0", p0.8: "3.3", p0.9: "1.0"}
    samples: 3
    note: *three
    cause: >-
      A guess is that the paper counted on a raster, where triangles that share only a vertex can
      touch, which would lower the count. One row in twenty also misses by chance.
  ahuja.table1.noise:
    where: Table I
    quantity: chi-square of the nine predicted values as means of ten colourings, {}
    printed:
      {checkerboard: "< 16.92", hexagonal: "< 16.92", triangular: "< 16.92",
       hexagonal_less_one: "< 16.92"}
    kind: ours
    note: >-
      16.92 is the 95% point on 9 degrees of freedom. Ten is inferred from the single decimal, and
      chi-square is about proportional to it. Both the ten and the hexagons' 1 were chosen after
      seeing the gaps. The controls are the other two lattices.
    cause:
      hexagonal: Every value is about 1 too high, which the row hexagonal_less_one shows.
  ahuja.table1.twin_gap:
    where: Sec. IV-A
    quantity: mean relative gap in the count between the three mosaics and their twins, at {} p
    printed: {all: "< 0.188", small: "< 0.109"}
    note: >-
      Each bound is the same mean for Table I's own columns, which the paper calls "generally good,
      especially when p is small". Small is up to 0.3. The controls give each mosaic a wrong twin,
      and the true world is a second sample of the twins. The paper judges the table as a whole, and
      so does this row: over all p, Voronoi cells alone would just miss the bound.
  ahuja.table1.twin_gap_grows:
    where: Sec. IV-A
    quantity: that mean relative gap at all p, less that at small p
    printed: "> 0"
  ahuja.table1.near_twin:
    where: Sec. IV-A
    quantity: relative gap in the count between a {} mosaic and its regular twin, at a small p
    printed: {poisson_line: within 0.1, voronoi: within 0.1, delaunay: within 0.1}
    kind: ours
    note: >-
      It tests p = 0.3 alone, so ahuja.table1.twin_gap replaces it. The controls are the wrong twins.
  ahuja.table1.conjecture:
    where: Sec. IV-A
    quantity: "{} mosaic less its regular twin, mean count over p"
    printed: {poisson_line: "0", voronoi: "0", delaunay: "0"}
    kind: ours
    exact: true
    note: >-
      It compares a window with a block, which is unfair: the regular twin differs from its own block
      when it is seen through that window. ahuja.components.dense_conjecture replaces it.
    cause: A window's border cuts cells otherwise than a block's, and K and V do not fix the count.
  ahuja.table1.best_at_small_p:
    where: Sec. IV-A
    quantity: "{} mosaic, relative gap to its twin at the largest p less that at the smallest"
    printed: {poisson_line: "> 0", voronoi: "> 0", delaunay: "> 0"}
  ahuja.table1.held_out:
    where: Sec. IV-A
    quantity: run recursion against a direct count of other blocks, mean absolute gap over p, {}
    printed: {checkerboard: "< 0.1", hexagonal: "< 0.1", triangular: "< 0.1"}
    kind: formula
    note: >-
      The bound is one unit of Table I's last digit. T(r) is from one half of the blocks, and the
      count from the other. The control is the recursion with T = 1, and the true world predicts by a
      direct count of the first half.
    cause: >-
      Where two runs of one row join the same two components, the recursion subtracts that merger
      twice.
  ahuja.table1.recursion:
    where: Sec. IV-A
    quantity: run recursion less the direct count, mean over p, {} block
    printed: {checkerboard: "0", hexagonal: "0", triangular: "0"}
    kind: ours
    exact: true
    note: &circular >-
      T(r) is measured on the blocks that are counted, which is nearly circular, so
      ahuja.table1.held_out replaces this.
  ahuja.table1.recursion_error:
    where: Sec. IV-A
    quantity: largest relative error of the run recursion over p, {} block
    printed: {checkerboard: within 0.02, hexagonal: within 0.02, triangular: within 0.02}
    kind: ours
    note: *circular
