shape: disk  # disk, ellipse, square, rectangle or polygon
aspect: 0.5  # short over long side of an ellipse or rectangle; [low, high] for a uniform range
sides: 6  # of a polygon
orientation: isotropic  # or upright
r_min: 0.125  # radius: half the long axis or side; to a corner for a polygon
r_max: 2048
exponent: 3  # the radius has density r^-exponent
grey: empirical  # laplace, uniform or gaussian (mean 0, variance 1), or empirical
histogram: null  # [edges, counts] of the empirical law; null takes natural log-contrast
noise: 0  # standard deviation of white noise added to each pixel
