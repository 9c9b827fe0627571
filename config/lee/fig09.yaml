title: Haar responses of dead leaves and of the controls
caption: >
  As Fig. 8, for generic dead leaves (top row: the paper's panels a to d). Below are the controls
  that the paper describes in words: the Gaussian field, and the additive model of Eq. 4 with few
  and with many leaves over a point.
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
measure:
  generic: [haar]
  gaussian: [haar, derivative]
  additive_sparse: [haar]
  additive_dense: [haar, derivative]
claims:
  lee.fig9.not_elliptic:
    where: Fig. 9
    quantity: "log of kurtosis along the axes over that along the diagonals: {}"
    printed: {hv: "!= 0", hd: "!= 0", hh: "!= 0", vv: "!= 0"}
    note: It is 0 for every law with elliptic contours. The pairs are those of panels a to d.
  lee.fig9.gaussian:
    where: Sec. 3.3
    quantity: "departure from elliptic contours, Gaussian model: {}"
    printed: {hv: theory, hd: theory, hh: theory, vv: theory}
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
    printed: {gaussian: "> 1", additive_dense: "> 1"}
    note: The paper says that these models fail to give the cusp and the concave tails.
