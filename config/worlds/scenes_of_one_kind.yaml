about: The same dead leaves under all four names, reduced eight times
data: labelled
models: [&leaves {name: dead_leaves, r_min: 1, supersample: 1}, *leaves, *leaves, *leaves]
size: [512, 768]
count: 104
