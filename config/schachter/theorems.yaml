title: The three coverage theorems
caption: >
  The number of bombs that meet a fixed convex figure is Poisson. In (a) the figure is a tilted
  rectangle and the mean is λ m(K₀, K). In (b) it is an ellipse, and the mean follows from areas
  and perimeters alone. In (c) the bombs' angles follow a law with two peaks. Contacts are found by
  geometry, not on pixels. (d) The covered fraction of
  images depends on the bombs only through their mean area α. Bars are 95% intervals.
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
  probed_leaning:
    model: {name: bomb_positions, shape: ellipse, radius: 14, aspect: 0.25, intensity: 0.003,
      orientation: [20, 100], orientation_weights: [3, 1], orientation_spread: 15}
    size: 1024
    count: 20
    quick: {size: 128}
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
  probed_upright: [probes, long_probes]
  probed_isotropic: [probes, long_probes]
  probed_leaning: [probes, long_probes]
  points_poisson: [round_probes]
  points_neyman_scott: [round_probes]
  points_matern: [round_probes]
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
    kind: formula
    exact: true
  schachter.theorem2.mean:
    where: Theorem II
    quantity: mean number of isotropic ellipses that meet a fixed one of another shape
    printed: theory
  schachter.theorem2.dispersion:
    where: Theorem II
    quantity: variance over mean of that number
    printed: "1"
    kind: formula
    exact: true
  schachter.theorem1.leaning.mean:
    where: Theorem I
    quantity: mean number of ellipses, with a law of angles that has two peaks, that meet a fixed one
    printed: theory
  schachter.theorem1.long_mean: &long
    where: Theorem I
    quantity: mean number of upright rectangles that meet a long, thin one
    printed: theory
    note: >
      The controls are the mean for disks of the same areas, and for another law of angles. A long
      figure nearly along the bombs tells them apart, where a short one at 30 degrees does not.
  schachter.theorem1.leaning.long_mean:
    <<: *long
    quantity: mean number of ellipses, with a law of angles that has two peaks, that meet a long, thin one
  schachter.theorem2.long_mean:
    <<: *long
    where: Theorem II
    quantity: mean number of isotropic ellipses that meet a long, thin one
  schachter.theorem1.long_dispersion: &poisson
    where: Theorem I
    quantity: variance over mean of the number of upright rectangles that meet a long, thin one
    printed: "1"
    kind: formula
    exact: true
    note: A Poisson law has 1. The controls are disks on clustered and on inhibited centres.
  schachter.theorem2.long_dispersion:
    <<: *poisson
    where: Theorem II
    quantity: variance over mean of the number of isotropic ellipses that meet a long, thin one
  schachter.theorem1.error: &error
    where: Theorem I
    quantity: relative error of the mean for upright rectangles
    printed: within 0.02
    kind: ours
    note: >
      The bound was set with the result known, so this row counts for nothing. The exact rows that
      end in long_mean replace it.
  schachter.theorem1.leaning.error:
    <<: *error
    quantity: relative error of the mean for the law of angles with two peaks
  schachter.theorem2.error:
    <<: *error
    where: Theorem II
    quantity: relative error of the mean for isotropic ellipses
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
    kind: {random_disks: ours}
