_target_: leafmosaic.models.grid_squares.GridSquares
_theory_: leafmosaic.theory.components.predict_squares
_sweep_: [components]
side: 5  # in whole pixels
depth: 1  # centres per square's area: the n of Ahuja and Rosenfeld's Table II
