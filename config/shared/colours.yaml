supersample: 1  # subpixels along a pixel's side
blur: 0  # standard deviation in pixels of a Gaussian blur, which comes before the noise
mean_filter: 1  # side of a mean filter; the paper's is 3
noise_length: 0  # correlation length of the noise; 0 makes it white
noise_correlation: exponential  # exp(-d/length), or gaussian: exp(-(d/length)^2)
noise_scope: region  # what shares one field of noise: a region (cell, bomb, ground), colour or image
