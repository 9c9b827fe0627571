defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Triangular
_theory_: leafmosaic.theory.mosaics.predict_mosaic
_sweep_: [contrast, derivative, variogram, same_label, components]
side: 32
