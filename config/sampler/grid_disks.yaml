_target_: leafmosaic.models.grid_disks.GridDisks
_sweep_: [components]
radius: 3.5  # in pixels; this disk has 37
depth: 1  # centres per disk's area
