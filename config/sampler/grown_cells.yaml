_target_: leafmosaic.models.diagrams.GrownCells
intensity: 0.0005  # nuclei that form a cell, per square pixel
