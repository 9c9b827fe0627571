about: Outlined cells with smooth shading and no parts
data: outlined
models:
  - name: voronoi
    intensity: 0.0001
    means: [-1, 0, 1]
    variances: 0.2
    noise_length: 30
    noise_scope: image
size: [321, 481]
count: 200
