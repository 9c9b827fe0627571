_target_: leafmosaic.models.graphs.CellBlock
cells: checkerboard
colourings: 1500  # in each sample
