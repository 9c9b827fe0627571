about: Gaussian fields with the four printed exponents, reduced eight times
data: labelled
models:  # vegetation, man-made, sky and road
  - {name: gaussian, exponent: 1.8}
  - {name: gaussian, exponent: 2.3}
  - {name: gaussian, exponent: 1.0}
  - {name: gaussian, exponent: 1.4}
size: [512, 768]
count: 104
