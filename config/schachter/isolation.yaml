title: The isolation probability of each shape
caption: >
  The chance that a bomb meets no other. Lines are Theorems I and II, and markers simulation with
  95% intervals; a line's first three markers thin the bombs of its last. Ellipses have aspect 1/4
  and rectangles 1/2. Random sizes bend the line. (b) For ellipses the paper's formula lacks a
  square, and its approximation errs the other way.
ensembles:
  isolated_segments:
    model: {name: bomb_positions, shape: segment, thickness: 0, radius: 10, intensity: 0.005}
    <<: &fields {size: 800, count: 20, quick: {size: 160}}
  isolated_ellipses:
    model: {name: bomb_positions, shape: ellipse, radius: 10, aspect: 0.25, intensity: 0.005}
    <<: *fields
  isolated_disks:
    model: {name: bomb_positions, shape: disk, radius: 7, intensity: 0.005}
    <<: *fields
  isolated_rectangles:
    model: {name: bomb_positions, shape: rectangle, radius: 8, intensity: 0.0048}
    <<: *fields
  isolated_squares:
    model: {name: bomb_positions, shape: square, radius: 6, intensity: 0.005}
    <<: *fields
  isolated_upright_squares:
    model: {name: bomb_positions, shape: square, orientation: upright, radius: 6, intensity: 0.005}
    <<: *fields
  isolated_random_disks:
    model: {name: bomb_positions, radius: 2, radius_max: 20, exponent: 2, intensity: 0.007}
    <<: *fields
measure:
  isolated_segments: [neighbours]
  isolated_ellipses: [neighbours]
  isolated_disks: [neighbours]
  isolated_rectangles: [neighbours]
  isolated_squares: [neighbours]
  isolated_upright_squares: [neighbours]
  isolated_random_disks: [neighbours]
claims:
  schachter.isolation:
    where: Sec. 4, examples (a) to (d)
    quantity: probability of isolation among {}
    printed:
      segments: theory
      ellipses: theory
      disks: theory
      rectangles: theory
      squares: theory
      upright_squares: theory
      random_disks: theory
    kind: {upright_squares: ours, random_disks: ours}
    note: By Theorems I and II. For ellipses that corrects the printed formula.
  schachter.ellipse_mean:
    where: Sec. 4, example (b)
    quantity: mean number of ellipses that meet one ({})
    printed: {corrected: theory, as_printed: theory, approximation: theory}
    cause:
      as_printed: The elliptic integral E must be squared, as Theorem II has the perimeter twice.
      approximation: >
        It takes the perimeter for 2 pi times the root mean square of the half-axes, which is 7%
        too long at aspect 1/4.
