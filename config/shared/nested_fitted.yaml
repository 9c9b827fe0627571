# What `leafmosaic fit PHOTOS --model nested_leaves` gives. model/nested_leaves.yaml explains the keys.
grey:  # 48 images of van Hateren and van der Schaaf (1998)
  r_min: 110
  cover: 1
  twigs: 0.215
  concavity: 0
  stretch: 4.87
  upright: 0.383
  axial: 0.619
  object_step: 0.244
  skew: 0.104
  gain_spread: 0.473
  part_gain_spread: 0
  roughness_spread: 0.00617
  plain: 0.101
  sky: 1.2
  shading: 0
  tint: 0
  hue_blur: 0
  blur: 0.34
  defocus: 0.936
  saturation: 0.0532
  noise: 0.018
  steps: [0.254, 0.356, 0.264, 0.252]
colour:  # 34 photographs of the Berkeley Segmentation Dataset (Martin et al. 2001)
  r_min: 90.3
  cover: 1
  twigs: 0
  concavity: 0.25
  stretch: 10.7
  upright: -0.344
  axial: 0.652
  object_step: 0.335
  skew: -0.272
  gain_spread: 0.0363
  part_gain_spread: 0.636
  roughness_spread: 0
  plain: 0.119
  sky: 0
  shading: 1.19
  tint: 0.453
  hue_blur: 0.986
  blur: 0.197
  defocus: 1.07
  noise: 0.000828
  steps: [1.28, 0.435, 0.47, 1.49]
  saturation: 0
