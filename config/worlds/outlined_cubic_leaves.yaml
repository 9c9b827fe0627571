about: Leaves with the cubic law of sizes, each outlined
data: outlined
models: [{name: dead_leaves, r_min: 8, supersample: 1}]
size: [321, 481]
count: 200
camera: {blur: 0.6, noise: 0.05}
