title: The three coverage theorems
caption: >
  The number of bombs that meet a fixed convex figure is Poisson. In (a) the figure is a tilted
  rectangle and the mean is λ m(K₀, K). In (b) it is an ellipse, and the mean follows from areas
  and perimeters alone. Contacts are found by geometry, not on pixels. (c) The covered fraction of
  images depends on the bombs only through their mean area α. Bars are 95% intervals.
statistics:
  probes: {_target_: leafmosaic.measure.contacts.Probes, radius: 12, aspect: 0.25, angle: 30}
ensembles:
  probed_upright:
    model:
      name: bomb_positions
      shape: rectangle
      orientation: upright
      radius: 15
      aspect: 0.4
      intensity: 0.002
    <<: &fields {size: 1024, count: 40, quick: {size: 128, count: 20}}
  probed_isotropic:
    model: {name: bomb_positions, shape: ellipse, radius: 10, aspect: 0.5, intensity: 0.003}
    <<: *fields
  covered_segments:
    model: {name: bomb_mask, shape: segment, radius: 10, intensity: 0.01}
    <<: &images {size: 256, count: 100, quick: {size: 64, count: 20}}
  covered_ellipses:
    model: {name: bomb_mask, shape: ellipse, radius: 10, intensity: 0.0035}
    <<: *images
  covered_disks:
    model: {name: bomb_mask, shape: disk, radius: 7, intensity: 0.006}
    <<: *images
  covered_rectangles:
    model: {name: bomb_mask, shape: rectangle, radius: 10, intensity: 0.007}
    <<: *images
  covered_upright_squares:
    model: {name: bomb_mask, shape: square, orientation: upright, radius: 7, intensity: 0.01}
    <<: *images
  covered_random_disks:
    model: {name: bomb_mask, shape: disk, radius: 2, radius_max: 30, exponent: 2, intensity: 0.014}
    <<: *images
measure:
  probed_upright: [probes]
  probed_isotropic: [probes]
  covered_segments: [contrast]
  covered_ellipses: [contrast]
  covered_disks: [contrast]
  covered_rectangles: [contrast]
  covered_upright_squares: [contrast]
  covered_random_disks: [contrast]
claims:
  schachter.theorem1.mean:
    where: Theorem I
    quantity: mean number of upright rectangles that meet a tilted one
    printed: theory
  schachter.theorem1.dispersion:
    where: Theorem I
    quantity: variance over mean of that number
    printed: "1"
    exact: true
  schachter.theorem2.mean:
    where: Theorem II
    quantity: mean number of isotropic ellipses that meet a fixed one of another shape
    printed: theory
  schachter.theorem2.dispersion:
    where: Theorem II
    quantity: variance over mean of that number
    printed: "1"
    exact: true
  schachter.theorem3:
    where: Theorem III
    quantity: fraction covered by {}
    printed:
      segments: theory
      ellipses: theory
      disks: theory
      rectangles: theory
      upright_squares: theory
      random_disks: theory
