_target_: leafmosaic.models.points.Matern
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.015  # points per square pixel before thinning
radius: 2  # the paper's d
