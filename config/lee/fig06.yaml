title: Derivative statistics by kind of scene
caption: >
  The difference D of adjacent blocks that both lie wholly in one group of categories, divided by
  its standard deviation. The exponent of the power spectrum is 2 plus twice the slope of
  log std(D) on log N. Scales with too few blocks are left out. The stored Sowerby images are
  reduced eight times, so their N = 2 is the paper's N = 16.
settings:
  fit_range: [2, 16]  # the scales drawn and fitted
  fewest: 200  # differences that a scale needs
  limit: 8  # standard deviations on either side
  bins: 41
statistics:
  group_derivative:
    _target_: leafmosaic.measure.derivative.GroupDerivative
    domain: values
    scales: [1, 2, 4, 8, 16]
measure: {labelled: [group_derivative]}
claims:  # no `samples`: the stored scenes are among the paper's, so the two are not independent
  lee.fig6.spectrum:
    where: Sec. 3.2.3
    quantity: "exponent of the power spectrum: {}"
    printed: {vegetation: "1.8", man_made: "2.3", sky: "1.0", road: "1.4"}
    kind: {vegetation: identity, man_made: identity}
    cause: &data >
      A guess: the images are not the paper's. The stored ones may not be calibrated, are reduced
      eight times and have seven labels, so N=2 is the paper's N=16.
  lee.fig6.scaling:
    where: Sec. 3.2.4
    quantity: "scaling exponent: {}"
    printed: {vegetation: "-0.11", man_made: "0.15"}
    cause: *data
  lee.fig6.alpha:
    where: Sec. 3.2.3
    quantity: "generalised Laplace alpha at N=2: {}"
    printed: {vegetation: "1.0", road: "< 1"}
    kind: words
    note: Our reading of straight tails for vegetation and concave ones for road.
    cause: *data
  lee.fig6.shoulders:
    where: Sec. 3.2.3
    quantity: "bend of the log-histogram of D from 1 to 4 standard deviations: {}"
    printed: {man_made: "< 0"}
    note: The second difference over three equal bins. It is negative for convex shoulders.
    cause: *data
  lee.fig6.sky_is_narrow:
    where: Sec. 3.2.3
    quantity: std(D) of sky over that of vegetation at N=2
    printed: "< 1"
    cause: *data
