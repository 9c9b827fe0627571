title: The test that a texture is a random mosaic
caption: >
  The paper's three conditions for a Poisson line mosaic, each as a contrast that is 0 if it is met,
  with 95% intervals. Needles are 5 pixels long. (i) How the chance that a needle changes colour
  depends on its direction. (ii) The share of changes between two colours, less what their areas
  give. (iii) The memory of one colour against the others. For bombs, colour 1 is the ground, and the
  squares have no third. The table has the outcome of the whole test, which takes every such contrast.
table: true
ensembles:
  level_sets:  # three colours of equal area
    model: {name: gaussian_process, mean: 0, variance: 1, correlation: gaussian, length: 8,
      cuts: [-0.43, 0.43], _target_: leafmosaic.models.gaussian_process.LevelSets}
    size: 128
    count: 20
measure:
  level_sets: [mingling]
  chains: [mingling]
  cells_poisson_line: [mingling]
  cells_voronoi: [mingling]
  cells_delaunay: [mingling]
  coverage_squares: [mingling]
  coverage_rectangles: [mingling]
claims:
  schachter.random_mosaic:
    where: Sec. 3.2a
    quantity: contrast of the {} condition, poisson line
    printed: {direction: within 0.02, mingling: within 0.02, markov: within 0.02}
    kind: ours
    note: The bound has no source in the paper or in a known world. See schachter.conditions instead.
  schachter.conditions:
    where: Sec. 3.2a
    quantity: contrast of the {} condition against exactly 0, poisson line
    printed: {direction: "0", mingling: "0", markov: "0"}
    exact: true
    kind: words
    note: >
      The paper names the conditions and gives no test, so the contrasts are ours. Each control lacks
      that property, and each true world has it by construction. Bombs of two colours are no control
      for mingling, as they nearly mingle: see the figure.
