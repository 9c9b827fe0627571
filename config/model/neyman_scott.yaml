_target_: leafmosaic.models.points.NeymanScott
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.001  # parents per square pixel
children: 10  # mean number for each parent
radius: 8  # of the disk that they fall in
