about: Two-colour checkerboard, Poisson line and Delaunay mosaics, with noise and antialiasing
data: textures
models:
  - {name: checkerboard, side: 12, <<: &colours {probabilities: [0.7, 0.3], means: [0, 1], variances: 0.01, supersample: 2}}
  - {name: poisson_line, intensity: 0.05, <<: *colours}
  - {name: delaunay, intensity: 0.003, <<: *colours}
size: 512
count: 3
