title: Cell structure models
caption: >
  Poisson line, occupancy (Voronoi), checkerboard and hexagonal mosaics with the parameters of the
  paper's caption: three nearly equally likely greys, each with noise of variance 25. The paper's
  unit of length is taken to be the side of the picture, 127 pixels.
settings:
  grey_range: [0, 63]  # black and white
ensembles:  # 127 pixels, and a rim for the mean filter
  fig3_poisson_line: {model: {name: poisson_line, intensity: 0.125984}, size: 129, count: 1}  # 16 / 127
  fig3_voronoi: {model: {name: voronoi, intensity: 0.00248}, size: 129, count: 1}  # 40 / 127^2
  fig3_checkerboard: {model: {name: checkerboard, side: 10, means: [15, 30, 50]}, size: 129, count: 1}
  fig3_hexagonal: {model: {name: hexagonal, side: 12.458}, size: 129, count: 1}  # 40 cells in 127^2
  census_poisson_line:
    model: {name: cell_graph, tessellation: poisson_line, cells: 400, colourings: 1}
    size: 100
    count: 200
    quick: {count: 20}
  census_voronoi:
    model: {name: cell_graph, tessellation: voronoi, cells: 400, colourings: 1}
    size: 100
    count: 60
    quick: {count: 20}
  census_delaunay:
    model: {name: cell_graph, tessellation: delaunay, cells: 400, colourings: 1}
    size: 100
    count: 100
    quick: {count: 20}
statistics:
  census: {_target_: leafmosaic.measure.census.Census, margin: 0.25}
measure:
  census_poisson_line: [census]
  census_voronoi: [census]
  census_delaunay: [census]
show: {fig3_poisson_line: 1, fig3_voronoi: 1, fig3_checkerboard: 1, fig3_hexagonal: 1}
claims:
  schachter.fig3.sides:
    where: Sec. 3.2; Ahuja and Rosenfeld, Sec. IV-A
    quantity: mean sides of a cell, {}
    printed: {poisson_line: "4", voronoi: "6", delaunay: "3"}
    exact: true
  schachter.fig3.cells_at_vertex:
    where: Sec. 3.2; Ahuja and Rosenfeld, Sec. IV-A
    quantity: mean number of cells at a vertex, {}
    printed: {poisson_line: "4", voronoi: "3", delaunay: "6"}
    exact: true
  schachter.fig3.area:
    where: Ahuja and Rosenfeld, Sec. IV-A
    quantity: mean area of a cell, {}
    printed: {poisson_line: theory, voronoi: theory, delaunay: theory}
  schachter.fig3.perimeter:
    where: Ahuja and Rosenfeld, Sec. IV-A
    quantity: mean perimeter of a cell, {}
    printed: {poisson_line: theory, voronoi: theory, delaunay: theory}
