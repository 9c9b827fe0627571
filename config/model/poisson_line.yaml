defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.PoissonLine
_theory_: leafmosaic.theory.mosaics.predict_mosaic
_sweep_: [contrast, derivative, variogram, same_label, components]
intensity: 0.03  # Schachter's lambda: a transect meets twice as many lines per pixel
