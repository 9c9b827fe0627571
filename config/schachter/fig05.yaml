title: Johnson–Mehl cells
caption: >
  Nuclei are born at a steady rate and grow at one speed. An edge is an arc of a hyperbola that
  bends around the younger nucleus, so cells need not be convex, and a late nucleus gets a small
  cell between large ones.
ensembles:
  grown_cells: {model: {name: grown_cells}, size: 256, count: 1}
show: {grown_cells: 1}
