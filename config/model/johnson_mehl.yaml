defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.JohnsonMehl
_theory_: leafmosaic.theory.mosaics.predict_mosaic
_sweep_: [contrast, derivative, variogram, same_label, components]
intensity: 0.0025  # nuclei that form a cell, per square pixel
