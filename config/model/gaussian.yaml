_target_: leafmosaic.models.gaussian.Gaussian
_theory_: leafmosaic.theory.predictions.gaussian
_sweep_: [contrast, derivative, haar, variogram, spectrum]
exponent: 2  # the power spectrum falls as 1/f^exponent
