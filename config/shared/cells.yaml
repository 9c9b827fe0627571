defaults:
  - /shared/colours@_here_
  - _self_
colouring: palette  # palette (noise per pixel), normal (noise per cell) or borders
probabilities: [0.33, 0.33, 0.34]
means: [15, 30, 45]  # each a grey level or [red, green, blue]
variances: 25  # one for all, or for each colour a number or a 3 x 3 covariance
border_width: 1  # with colouring=borders
border_colour: 0
