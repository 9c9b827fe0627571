_target_: leafmosaic.models.brownian.Brownian
_theory_: leafmosaic.theory.mosaics.predict_brownian
_sweep_: [contrast, derivative, variogram, spectrum]
hurst: 0.5  # up to 0.75, where the exact method ends
