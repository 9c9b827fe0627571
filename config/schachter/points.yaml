title: Point processes and their second-order statistics
caption: >
  A pattern of each process in a square of 128 pixels, then Ripley's K and the pair density, both
  relative to those of Poisson points in the plane. Markers are simulation, with 95% intervals.
  Without the edge correction K falls short. The mixed process looks like Poisson in any one
  pattern: its excess shows only when patterns are pooled.
settings:
  distance: 6
ensembles:
  points_poisson:
    model: {name: poisson_points}
    <<: &patterns {size: 128, count: 400, quick: {count: 20}}
  points_grid: {model: {name: grid_points}, <<: *patterns}
  points_neyman_scott: {model: {name: neyman_scott}, <<: *patterns}
  points_matern: {model: {name: matern, intensity: 0.02}, <<: *patterns}
  points_mixed: {model: {name: mixed_poisson}, <<: *patterns}
  points_doubly_stochastic: {model: {name: doubly_stochastic}, <<: *patterns}
measure:
  points_poisson: [ripley]
  points_grid: [ripley]
  points_neyman_scott: [ripley]
  points_matern: [ripley]
  points_mixed: [ripley]
  points_doubly_stochastic: [ripley]
show:
  points_poisson: 1
  points_grid: 1
  points_neyman_scott: 1
  points_matern: 1
  points_mixed: 1
  points_doubly_stochastic: 1
claims:
  schachter.points.intensity:
    where: Sec. 2
    quantity: points per square pixel, {}
    printed: {grid: theory, neyman_scott: theory, matern: theory}
    note: Matérn's row passes against the corrected formula, not the printed one.
  schachter.points.ripley_k:
    where: Sec. 2
    quantity: K(t) over pi t^2 at 6 pixels, {}
    printed: &all
      poisson: theory
      grid: theory
      neyman_scott: theory
      matern: theory
      mixed: theory
      doubly_stochastic: theory
    kind: &kinds {poisson: formula, neyman_scott: formula, matern: formula, others: ours}
    note: &corrected Matérn's row passes against the corrected pair density, not the printed one.
  schachter.points.pair_density:
    where: Sec. 2
    quantity: pair density over the squared intensity from 5 to 6 pixels, {}
    printed: *all
    kind: *kinds
    note: *corrected
  schachter.points.clustered:
    where: Sec. 2(1)
    quantity: K(t) over pi t^2 of a clustered pattern
    printed: "> 1"
    kind: identity
    note: It repeats ripley_k.neyman_scott.
  schachter.points.inhibited:
    where: Sec. 2(1)
    quantity: K(t) over pi t^2 of an inhibited pattern
    printed: "< 1"
    kind: identity
    note: It repeats ripley_k.matern.
  schachter.points.matern_as_printed:
    where: Sec. 2(3)
    quantity: "{} of Matérn's process by the printed formula"
    printed: {intensity: theory, pair_correlation: theory}
    cause:
      intensity: >
        As scanned, the formula is the chance that a point survives. The intensity is alpha times it.
      pair_correlation: >
        As scanned, g is lambda^2 exp(-alpha U) with disks of radius d. It is alpha^2 exp(-alpha U)
        with disks of radius 2d.
