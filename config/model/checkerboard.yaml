defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Checkerboard
_theory_: leafmosaic.theory.predictions.cells
side: 20
