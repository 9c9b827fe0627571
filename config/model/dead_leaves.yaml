defaults:
  - /shared/leaves@_here_
  - _self_
_target_: leafmosaic.models.dead_leaves.DeadLeaves
_theory_: leafmosaic.theory.predictions.dead_leaves
_sweep_: [contrast, derivative, haar, variogram, same_label]
supersample: 16  # subpixels along a pixel's side
filter: block  # block means, or gaussian
filter_sigma: 0.5  # of the Gaussian filter
colours: null  # in place of grey: a photograph, a folder, a list of them, or builtin
