title: Haar responses of dead leaves and of the controls
caption: >
  As Fig. 8, for generic dead leaves (a to d, as in the paper) above natural images (e to h). Below
  are the controls that the paper describes in words: the Gaussian field, and the additive model of
  Eq. 4 with few and with many leaves over a point. All panels have the same scales.
settings:
  levels: [-11, -9.5, -8, -6.5, -5, -3.5]
  limit: 10.5  # in units of σ
ensembles:  # the paper gives no parameters; the additive models take the dead leaves' grey law
  gaussian:
    model: {name: gaussian}
    <<: &extent {size: 256, count: 200, quick: {count: 10}}
  additive_sparse:
    model: {name: additive, r_min: 0.5, depth: 2}
    <<: *extent
  additive_dense:
    model: {name: additive, r_min: 0.5, depth: 50}
    size: 256
    count: 100
    quick: {count: 6}
  white_noise:  # this and the next three are our controls: see papers/controls.py
    model: {name: gaussian_process, mean: 0, variance: 1, length: 0}
    <<: &small {size: 256, count: 40, quick: {count: 8}}
  gaussian_one_length:  # blurred white noise
    model: {name: gaussian_process, mean: 0, variance: 1, correlation: gaussian, length: 6}
    <<: *small
  one_scale_mosaic:  # cells about 20 pixels wide
    model: {name: voronoi, colouring: normal, probabilities: [1], means: [0], variances: 1, supersample: 2}
    <<: *small
  scale_mixture:
    model: {name: scale_mixture}
    size: 256
    count: 60
    quick: {count: 8}
measure:
  natural: [haar]
  generic: [haar, derivative]
  gaussian: [haar, derivative]
  additive_sparse: [haar, derivative]
  additive_dense: [haar, derivative]
  white_noise: [haar]
  gaussian_one_length: [haar]
  one_scale_mosaic: [haar]
  scale_mixture: [haar]
claims:
  lee.fig9.not_elliptic:
    where: Fig. 9
    quantity: "log of kurtosis along the axes over that along the diagonals: {}"
    printed: {hv: "!= 0", hd: "!= 0", hh: "!= 0", vv: "!= 0"}
    note: It is 0 for every law with elliptic contours. The pairs are those of panels a to d.
  lee.fig9.agrees:
    where: Sec. 3.3
    quantity: "that departure from elliptic contours, dead leaves less natural images: {}"
    printed: {hv: within 0.05, hd: within 0.05, hh: within 0.05, vv: within 0.05}
    kind: ours
    note: Sec. 3.6 concedes that the contours differ in their details, so the paper claims no such agreement.
    cause: A guess, and the paper's for hv and hh, is that disks lack the level and upright edges of scenes.
  lee.fig9.same_corners:
    where: Sec. 3.3
    quantity: the model's four departures, projected on those of natural images, as a share of them
    printed: "> 0.5"
    note: >
      The paper says that the corners appear in the right places. It is 1 for equal departures, 0 for
      elliptic contours and negative for opposite signs; we ask for more than half.
  lee.fig9.gaussian:
    where: Sec. 3.3
    quantity: "departure from elliptic contours, Gaussian model: {}"
    printed: {hv: theory, hd: theory, hh: theory, vv: theory}
    kind: identity
  lee.fig9.additive.polyhedral:
    where: Sec. 3.3
    quantity: "departure from elliptic contours, additive model with low clutter: vv"
    printed: "> 0"
  lee.fig9.additive.rounder:
    where: Sec. 3.3
    quantity: "fall in that departure from low to high clutter: vv"
    printed: "> 0"
  lee.fig9.no_cusp:
    where: Sec. 3.6
    quantity: "generalised Laplace alpha of D at N=2: {}"
    printed: {gaussian: "> 1", additive_dense: "> 1", additive_sparse: "> 1"}
    kind: {gaussian: identity, others: ours}
    note: >
      Alpha is fitted to the kurtosis, so it sees the tails and not the cusp, which is what the paper says
      that transparent leaves lack. lee.occlusion.peak tests that.
    cause:
      additive_sparse: Sparse leaves have heavy tails whether they are opaque or not.
