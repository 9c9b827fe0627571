about: Flat leaves with a camera, as fitted to 24 of the stored images
data: natural
models:  # the keys of workflow/resources/beyond/rivals.json
  - {name: nested_leaves, r_min: 0.2, r_max: 7090.0, exponent: 2.94, aspect: 0.143, object_step: 0.358,
    skew: 0.0253, plain: 0.256, sky: 0.723, shading: 2.61, blur: 0.438, defocus: 0.656, far: 0.8, saturation: 0.0355,
    noise: 0.0155, steps: [], levels: 1}
size: [1024, 1536]
count: 48
