_target_: leafmosaic.models.graphs.CellBlock
_sweep_: [graph_components]
tessellation: checkerboard  # hexagonal or triangular
colourings: 40  # in each sample
