defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Hexagonal
_theory_: leafmosaic.theory.predictions.cells
side: 12
