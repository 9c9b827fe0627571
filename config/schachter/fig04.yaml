title: Voronoi cells and Delaunay triangles
caption: >
  The cells of the occupancy model, and the triangles that join the nuclei of adjacent cells. Each
  vertex of a cell is the centre of the circle through the corners of a triangle. Nuclei outside
  the frame shape the cells at its border.
ensembles:
  dual_cells: {model: {name: dual_cells}, size: [192, 256], count: 1}
show: {dual_cells: 1}
