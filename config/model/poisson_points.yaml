_target_: leafmosaic.models.points.PoissonPoints
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.01  # points per square pixel
