title: Counting particles from the uncovered share
caption: >
  Theorem III gives the number of particles, hidden ones too, as -ln(uncovered share) times the
  image's area over a particle's. (a) It is right for every shape, where counting components or
  dividing the covered area falls short. (b) It needs particles that fall independently: it finds
  too few disks on Neyman–Scott's clusters, and too many on Matérn's points. Bars are 95% intervals.
measure:
  covered_segments: [components]
  covered_ellipses: [components]
  covered_disks: [components]
  covered_rectangles: [components]
  covered_upright_squares: [components]
  covered_random_disks: [components]
  points_poisson: [disks_on_points]
  points_neyman_scott: [disks_on_points]
  points_matern: [disks_on_points]
claims:
  schachter.counting:
    where: Sec. 4, after Theorem III
    quantity: relative error in the number of particles, {}
    printed:
      segments: within 0.05
      ellipses: within 0.05
      disks: within 0.05
      rectangles: within 0.05
      upright_squares: within 0.05
      random_disks: within 0.05
      poisson_centres: within 0.05
    kind: ours
    note: The bound has no source in the paper or in a known world. See schachter.particles instead.
  schachter.particles:
    where: Sec. 4, after Theorem III
    quantity: relative error in the number of particles against exactly 0, {}
    printed: {segments: "0", ellipses: "0", disks: "0", rectangles: "0", poisson_centres: "0"}
    exact: true
    kind: formula
    note: >
      The controls are the two plainer ways to count, or centres that are not independent. For disks
      on Poisson points the formula is the definition of those points.
