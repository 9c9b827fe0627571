_target_: leafmosaic.models.points.GridPoints
_theory_: leafmosaic.theory.predictions.points
intensity: 0.01  # of the process in the plane that the grid records
