about: Independent leaves of unequal contrast, with parts, both outlined
data: outlined
models: [{name: nested_leaves, r_min: 40, supersample: 1, labelled_level: 2}]
size: [321, 481]
count: 200
