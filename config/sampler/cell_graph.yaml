_target_: leafmosaic.models.graphs.CellGraph
cells: voronoi
scale: 0.0025  # the model's intensity or side
given: null  # [low, high]: keep only mosaics with so many cells
colourings: 40  # of each mosaic
