defaults:
  - /shared/bombs@_here_
  - /shared/colours@_here_
  - _self_
_target_: leafmosaic.models.bombing.Bombing
_theory_: leafmosaic.theory.predictions.bombing
_sweep_: [contrast, derivative, variogram, same_label, components]
probabilities: [1]  # of the bombs' colours
means: [50]  # each a grey level or [red, green, blue]
variances: 10  # one for all, or for each colour a number or a 3 x 3 covariance
ground: 20
ground_variance: 10
