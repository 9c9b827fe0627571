defaults:
  - /shared/cells@_here_
  - _self_
_target_: leafmosaic.models.cells.Delaunay
_theory_: leafmosaic.theory.mosaics.predict_mosaic
_sweep_: [contrast, derivative, variogram, same_label, components]
intensity: 0.001  # nuclei per square pixel; there are twice as many triangles
