_target_: leafmosaic.models.first_leaves.FirstLeaves
_sweep_: [front_leaf]
r_min: 1
r_max: 2048
leaves: 20000  # in each sample
