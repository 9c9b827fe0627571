_target_: leafmosaic.models.graphs.BombGraph
_sweep_: [graph_components]
shape: square  # upright; or disk
radius: 2.5  # half a square's side
depth: 2  # centres per bomb's area when all are kept; a share p of them is
colourings: 10  # of each sample
