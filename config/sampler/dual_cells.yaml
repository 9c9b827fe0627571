_target_: leafmosaic.models.diagrams.DualCells
intensity: 0.0005  # nuclei per square pixel
