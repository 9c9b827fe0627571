title: The exponent η against the cut-offs
caption: >
  The exponent of the fit of A + B x^-η to the covariance, over 4 to 128 pixels, for disks with
  the cubic law. Each curve holds r_max and varies r_min. The curves nearly coincide, so η depends
  mostly on the ratio. Panels (b) and (c) check the fall on simulated label maps, with 95% intervals.
  These are strips one pixel high: η measures a slight curvature, which square images of the same
  area fix several times less well. The last two have an r_max far beyond the paper's, and lie a
  little above its curves, so η does not depend on the ratio alone.
settings:
  r_max: [1024, 2048, 4096, 8192]
  r_min: [1, 0.5, 0.25, 0.125, 0.0625, 0.03125, 0.015625]  # the paper says only "up to about 1"
ensembles:
  cut_off_1024:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 1024}
    <<: &extent {size: 256, count: 400, quick: {count: 20}}
  cut_off_2048:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 2048}
    <<: *extent
  cut_off_4096:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 4096}
    <<: *extent
  cut_off_8192:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 0.5, r_max: 8192}
    <<: *extent
  strip_10:  # by log2(r_max / r_min)
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 1024}
    <<: &strips {size: [1, 32768], count: 200, quick: {count: 8}}
  strip_13: {model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 8192}, <<: *strips}
  strip_16: {model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 65536}, <<: *strips}
  strip_19: {model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 1, r_max: 524288}, <<: *strips}
measure:
  strip_10: [same_label]
  strip_13: [same_label]
  strip_16: [same_label]
  strip_19: [same_label]
  cut_off_1024: [same_label]
  cut_off_2048: [same_label]
  cut_off_4096: [same_label]
  cut_off_8192: [same_label]
claims:
  lee.fig3.ratio_alone:
    where: Fig. 3
    quantity: share of the variance of eta in the figure that r_max/r_min explains
    printed: "> 0.9"
    note: The paper says that the curves roughly overlap; 0.9 is our reading of that.
  lee.fig3.falls:
    where: Fig. 3
    quantity: largest slope of eta against log2(r_max/r_min)
    printed: "< 0"
    note: Wider cut-offs bring the model nearer to full scaling.
  lee.fig3.simulated:
    where: Fig. 3
    quantity: eta of simulated label maps with r_max = {}
    printed: {"1024": theory, "2048": theory, "4096": theory, "8192": theory}
    note: 400 square images fix eta only to about 0.04. The figure shows the strips of lee.fig3.strips.
  lee.fig3.strips:
    where: Fig. 3
    quantity: eta of simulated strips with log2(r_max/r_min) = {}
    printed: {"10": theory, "13": theory, "16": theory, "19": theory}
