title: Vector colours with correlated noise
caption: >
  Sec. 5 in general: two RGB colours on Voronoi cells, with noise whose correlation is exp(-d / 6).
  It is independent from cell to cell (a), as the paper assumes for cell models, or from colour to
  colour (b), or it is one field (c). The laws in (d) to (f) are smoothed by a Gaussian window and
  read along the line between the two mean colours. Needles are 3 pixels long in (e) and (f).
ensembles:
  vectors_region:
    model: &model
      name: voronoi
      intensity: 0.005
      probabilities: [0.4, 0.6]
      means: [[40, 30, 20], [20, 32, 36]]
      variances: [[[64, 48, 0], [48, 64, 0], [0, 0, 16]], [[36, 24, 24], [24, 36, 24], [24, 24, 36]]]
      noise_length: 6
      noise_scope: region
    <<: &images {size: 64, count: 100, quick: {count: 20}}
  vectors_colour: {model: {<<: *model, noise_scope: colour}, <<: *images}
  vectors_image: {model: {<<: *model, noise_scope: image}, <<: *images}
measure:
  vectors_region: [vector_needles]
  vectors_colour: [vector_needles]
  vectors_image: [vector_needles]
show: {vectors_region: 1, vectors_colour: 1, vectors_image: 1}
claims:
  schachter.vectors.histogram:
    where: Sec. 5a
    quantity: smoothed share of RGB colours at the first mean, noise correlated by {}
    printed: {region: theory}
    note: &rivals >
      The controls are the formulas for independent channels and for white noise, where they differ.
  schachter.vectors.cooccurrence:
    where: Sec. 5b
    quantity: smoothed share of needles with both ends at the first mean, noise correlated by {}
    printed: &all {region: theory, colour: theory, image: theory}
    note: *rivals
  schachter.vectors.difference:
    where: Sec. 5c
    quantity: smoothed share of needles whose ends are equal, noise correlated by {}
    printed: *all
    note: *rivals
  schachter.vectors.variogram:
    where: Sec. 5d
    quantity: variogram of RGB colours at 3 pixels by the corrected formula, noise correlated by {}
    printed: *all
    note: With 2 (Sigma(0) - Sigma(d)) where the paper prints 2 Sigma(d).
  schachter.vectors.cross_variogram:
    where: Sec. 5d
    quantity: mean product of the differences in red and green at 3 pixels, noise correlated by {}
    printed: {region: theory}
    kind: ours
