about: Flat, independent leaves, each outlined
data: outlined
models: [{name: dead_leaves, r_min: 24, supersample: 2}]
size: [321, 481]
count: 200
camera: {blur: 0.6, noise: 0.05}
