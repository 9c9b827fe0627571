_target_: leafmosaic.models.points.GridPoints
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.01  # of the process in the plane that the grid records
