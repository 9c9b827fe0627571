_target_: leafmosaic.models.graphs.CellGraph
_theory_: leafmosaic.theory.components.predict_graph
_sweep_: [graph_components]
tessellation: voronoi  # poisson_line, delaunay, checkerboard, hexagonal or triangular
cells: 100  # the window's area over the mean area of a cell; more than this meet it
given: null  # [low, high]: keep only mosaics in which so many cells meet the window
colourings: 40  # of each mosaic
