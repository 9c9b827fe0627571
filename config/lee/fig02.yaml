title: Two-point statistics of continuous dead leaves
caption: >
  Exact predictions for disks with the cubic law from 1/8 to 2048 pixels and Laplace grey levels.
  (a) Two points on one leaf give the peak at zero, and points on different leaves the straight
  tails. (b) The covariance is close to a power law. Markers, with 95% intervals, come from
  simulated strips whose pixels are points, with no averaging. (c) The spectrum of the continuous
  model is close to the power law that (b) implies. The generic images fall below it at high
  frequencies, because each pixel is a mean over its area.
settings:
  tail: 2
ensembles:
  point_leaves:
    model: {name: dead_leaves, grey: laplace, supersample: 1}
    size: [12, 192]
    count: 1500
    quick: {count: 60}
measure:
  point_leaves: [same_label, point_needles]
  generic: [spectrum]
  white_noise: [spectrum]
claims:
  lee.fig2.eta:
    where: Fig. 2b
    quantity: exponent of the power-law fit to C(x)
    printed: "0.14"
    note: Least squares on the exact curve, at every pixel of the range.
  lee.fig2.offset: {where: Fig. 2b, quantity: constant A of that fit, printed: "-0.33"}
  lee.fig2.amplitude: {where: Fig. 2b, quantity: factor B of that fit, printed: "0.91"}
  lee.fig2.misfit:
    where: Fig. 2b
    quantity: largest gap between C(x) and that fit within its range
    printed: "< 0.005"
    note: The paper says that the lines almost overlap; we ask for agreement to two decimals.
  lee.fig2.power_law:
    where: Sec. 2.4.3
    quantity: slope of the exact spectrum of the continuous model, less the eta - 2 of Fig. 2b
    printed: within 0.07
    note: The bound is half of eta, so it lies half way from that power law to full scaling.
  lee.fig2.spectrum:
    where: Sec. 2.4.3
    quantity: slope of the power spectrum of generic dead leaves
    printed: theory
    note: >
      Against what Eq. 19 gives for pixels that are means over their area, under a Hann window. The
      controls are the laws of sizes whose exponents are 0.25 away.
  lee.eq40:
    where: Eq. 40
    quantity: coefficient {} of the cubic fit to g
    printed: {a0: "1.0", a1: "-0.61", a2: "-0.051", a3: "0.052"}
    note: Least squares over all of [0, 2]. The paper gives no grid.
    cause: The last digit depends on the grid.
  lee.eq41.error:
    where: Eqs. 41 and 50
    quantity: largest error in P_same from the cubic approximation
    printed: "< 0.005"
    kind: ours
    note: The paper gives no bound; we ask for agreement to two decimals.
  lee.eq16:
    where: Eq. 16
    quantity: P_same({}) of simulated label maps
    printed: {"1": theory, "4": theory, "16": theory, "128": theory}
    note: Against Eq. 39 with its limits corrected, from r_min/x to r_max/x.
  lee.eq17:
    where: Eq. 17
    quantity: share of simulated differences in the {}
    printed: {peak: theory, tails: theory}
  lee.eq19:
    where: Eq. 19
    quantity: C({}) / C(0) of simulated grey levels
    printed: {"1": theory, "16": theory}
    note: Against the corrected equation, in which C_0 is the variance.
