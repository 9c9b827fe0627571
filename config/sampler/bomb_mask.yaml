defaults:
  - /shared/bombs@_here_
  - _self_
_target_: leafmosaic.models.bombs.BombMask
_sweep_: [components]
