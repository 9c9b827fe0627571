supersample: 1  # subpixels along a pixel's side
mean_filter: 1  # side of a mean filter; the paper's is 3
