about: Checkerboard, Poisson line and triangular mosaics, in which each cell has a grey of its own
data: textures
models:
  - {name: checkerboard, side: 12, <<: &greys {colouring: normal, probabilities: [1], means: [0], variances: 0.1}}
  - {name: poisson_line, intensity: 0.05, <<: *greys}
  - {name: triangular, side: 18, <<: *greys}
size: 512
count: 3
