_target_: leafmosaic.models.points.MixedPoisson
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.01  # mean points per square pixel
variation: 0.5  # standard deviation of the intensity over its mean
