_target_: leafmosaic.models.points.PoissonPoints
_theory_: leafmosaic.theory.predictions.points
intensity: 0.01  # points per square pixel
