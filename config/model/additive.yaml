defaults:
  - /shared/leaves@_here_
  - _self_
_target_: leafmosaic.models.additive.Additive
_theory_: leafmosaic.theory.predictions.additive
_sweep_: [contrast, derivative, haar, variogram]
supersample: 4  # subpixels along a pixel's side
depth: 10  # mean number of leaves over a point; the paper gives none
