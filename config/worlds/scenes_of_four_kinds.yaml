about: Four kinds of leaves that differ in clutter, reduced eight times
data: labelled
models:  # vegetation, man-made, sky and road
  - {name: dead_leaves, r_min: 1, supersample: 1, shape: ellipse, grey: laplace}
  - {name: dead_leaves, r_min: 8, supersample: 1, shape: square, grey: uniform}
  - {name: dead_leaves, r_min: 400, supersample: 1, grey: laplace}
  - {name: dead_leaves, r_min: 50, supersample: 1, grey: laplace}
size: [512, 768]
count: 104
camera: {noise: 0.02}
