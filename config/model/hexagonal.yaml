defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Hexagonal
_theory_: leafmosaic.theory.pixels.predict_mosaic
_sweep_: [contrast, derivative, variogram, same_label]
side: 12
