defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Voronoi
_theory_: leafmosaic.theory.predictions.cells
intensity: 0.0025  # nuclei per square pixel
