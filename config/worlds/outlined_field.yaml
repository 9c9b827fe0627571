about: One Gaussian field, with outlines that follow nothing in it
data: outlined
models:
  - {name: voronoi, intensity: 0.0001, probabilities: [1], means: [0], variances: 0.5, noise_length: 60, noise_scope: image}
size: [321, 481]
count: 200
