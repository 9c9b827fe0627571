defaults:
  - /shared/bombs@_here_
  - _self_
_target_: leafmosaic.models.bombs.BombPositions
_sweep_: [probes, neighbours]
