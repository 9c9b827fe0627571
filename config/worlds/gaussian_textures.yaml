about: Three Gaussian fields, which have no cells
data: textures
models:
  - {name: gaussian_process, mean: 0, variance: 0.1, correlation: gaussian, length: 6}
  - {name: gaussian_process, mean: 0, variance: 0.1, correlation: exponential, length: 8}
  - {name: gaussian}
size: 512
count: 3
