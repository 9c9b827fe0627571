# How `leafmosaic fit` fits a cascade. `fit_texture` takes any of these in a dict, as `cascade`.
laws: [log_normal, log_poisson, uniform, pareto, normal, gamma, stable]  # those that are tried
kernels: [cylinder, square, smooth, anisotropic]
piece: [32768, 320, 63]  # longer signals, images and volumes are cut into pieces of at most this side
pixels: 1048576  # the most whose differences are compared; the mean and tau(2) use all that are read
weight_samples: 40  # the scatter of so many samples weighs the features
test_samples: 96  # the test draws at least so many, and twice as many as there are pieces
rounds: 3  # with dry areas, those are drawn again up to so often, as the fit moves
dry_samples: 16  # and so many of each law show what the loss of the dry pixels does to it
match_samples: 32  # for each step towards the measured tau(2), if no cascade fits
tolerance: 0.003  # a feature may be off by this fraction, besides its sampling noise
dry_tolerance: 0.03  # and by this times the root of the dry share, as that loss is only simulated
