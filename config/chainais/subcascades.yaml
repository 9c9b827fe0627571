title: Subcascades
caption: >-
  A cascade is the product of independent subcascades, one for each band of diameters (Sec. 3).
  Each is drawn on its own grey scale. The depth of a band is the mean number of pulses over a point.
ensembles:
  cascade_fine:
    model: {name: cascade, law: log_poisson, splits: [4, 32], part: 0}
    <<: &extent {size: 256, count: 40, quick: {count: 10}}
  cascade_middle:
    model: {name: cascade, law: log_poisson, splits: [4, 32], part: 1}
    <<: *extent
  cascade_coarse:
    model: {name: cascade, law: log_poisson, splits: [4, 32], part: 2}
    <<: *extent
measure: {cascade_fine: [log_mean], cascade_middle: [log_mean], cascade_coarse: [log_mean]}
show: {cascade_fine: 1, cascade_middle: 1, cascade_coarse: 1}
claims:
  chainais.sec3.depth:
    where: Sec. 3
    quantity: mean number of multipliers over a point, ln of the ratio of scales, {} subcascade
    printed: {fine: theory, middle: theory, coarse: theory}
    note: Counted from ln Q, as the multiplier is constant. The measure is divided by pi/4.
