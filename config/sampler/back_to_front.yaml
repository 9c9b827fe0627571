_target_: leafmosaic.models.back_to_front.BackToFront
r_min: 8
r_max: 1.0e+4
leaves: 40  # steps of the chain; pixels that none covers are 0
stop_when_covered: false  # true stops before the chain is stationary
