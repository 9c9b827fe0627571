# How `leafmosaic fit` ranks models. `fit_texture` takes any of these as a keyword.
fit:
  models: [poisson_line, voronoi, delaunay, johnson_mehl, checkerboard, hexagonal, triangular,
    bombing, dead_leaves, gaussian, gaussian_process, cascade]
  pixels: 4194304  # the most that are used; later images are left out
  piece: 768  # larger images are cut into pieces of at most this side
  batches: 6  # images are also cut until there are this many pieces, for the intervals
  mean_filters: [1, 3, 5]  # the filters after the noise that are tried; with 1, blur before it is too
  blocks_per_length: 5  # edges are sampled once in each block, with this many to a correlation length
  smoothing: 0.8  # standard deviation of the gradient's Gaussian filter, in blocks
  tile: 42  # side of the tiles whose scatter gives the sampling noise, in blocks
  reach: 14  # the longest lag within a tile, in blocks
  rounds: 4  # the leading models get this many further rounds of 8 samples
  finalists: 3  # how many models lead
  tolerance: 0.03  # a feature may be off by this fraction, besides its sampling noise
  significance: 0.02  # a model does not fit if its p-value is below this
  largest_error: null  # a number replaces that test: above this error a model does not fit
  rival_margin: 0.7  # a model rivals the best if their errors differ by less, in quadrature
  least_structure: 0.02  # share of the variance, below which a texture is taken for white noise
  cascade: {}  # replaces keys of cascade_fit.yaml, as in {laws: [stable]}
