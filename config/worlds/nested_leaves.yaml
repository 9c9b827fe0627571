about: Nested leaves, as fitted to 24 of the stored images
data: natural
models:  # the keys of workflow/resources/beyond/rivals.json
  - {name: nested_leaves, r_min: 104.0, cover: 1.0, twigs: 0.0595, concavity: 0.0, stretch: 5.73, upright: 0.432,
    axial: 0.569, object_step: 0.302, skew: 0.0737, gain_spread: 0.457, part_gain_spread: 0.0, roughness_spread: 0.087,
    plain: 0.0703, sky: 1.44, shading: 0.0, tint: 0.0, hue_blur: 0.0, blur: 0.371, defocus: 1.05, saturation: 0.0649,
    noise: 0.0146, steps: [0.218, 0.352, 0.258, 0.264]}
size: [1024, 1536]
count: 48
