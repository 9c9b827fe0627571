_target_: leafmosaic.models.gaussian_process.GaussianProcess
_theory_: leafmosaic.theory.mosaics.predict_gaussian_process
_sweep_: [contrast, derivative, variogram, spectrum]
mean: 30  # a grey level or [red, green, blue]
variance: 25  # a number or a 3 x 3 covariance
correlation: exponential  # exp(-d/length), or gaussian: exp(-(d/length)^2)
length: 0  # 0 gives white noise
