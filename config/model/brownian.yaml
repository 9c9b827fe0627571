_target_: leafmosaic.models.brownian.Brownian
_theory_: leafmosaic.theory.predictions.brownian
hurst: 0.5  # up to 0.75, where the exact method ends
