about: Black components of a Voronoi mosaic, on its exact graph, against p and the number of cells
overrides:
  - model=cell_graph
  - model.tessellation=voronoi
  - measure.graph_components.p=0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8
  - model.cells=50,100,200,400
  - count=40
