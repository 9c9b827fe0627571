_target_: leafmosaic.models.points.DoublyStochastic
_theory_: leafmosaic.theory.points.predict
_sweep_: [ripley]
intensity: 0.01  # mean points per square pixel
radius: 8  # of the disks where the intensity is zero
coverage: 0.5  # the fraction that they cover
