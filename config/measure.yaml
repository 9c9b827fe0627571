# The statistics that several figures share. Override one as measure.derivative.scales=[1,2,4].
measure:
  spectrum:
    _target_: leafmosaic.statistics.spectrum.Spectrum
    _quantities_: leafmosaic.statistics.spectrum.quantities
    domain: values  # values as they are (log-contrast for a photograph), log, or light
    rings_per_octave: 4
    fit_range: [0.015625, 0.25]  # cycles per pixel
  boxes:
    _target_: leafmosaic.statistics.multifractal.Boxes
    _quantities_: leafmosaic.statistics.multifractal.quantities
    domain: light
    scales: [1, 2, 4, 8, 16, 32, 64, 128]  # sides of the boxes
    orders: [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]
    fit_range: [4, 32]  # the sides that tau(q) is fitted over
    power: 1  # a in Q^a
    normalise: true  # divide each image by its mean
  covariance:
    _target_: leafmosaic.statistics.covariance.Covariance
    _quantities_: leafmosaic.statistics.covariance.quantities
    domain: log
    lags: [1, 2, 4, 8, 16, 32, 64, 128]
    directions: [[0, 1], [1, 0]]  # steps (dy, dx) that the lags multiply
    fit_range: [2, 32]
    increments: false  # true takes ln |difference of neighbours| for the pixels
    normalise: true  # divide light by each image's mean; subtract the mean from anything else
  collapse:
    _target_: leafmosaic.statistics.collapse.Collapse
    _quantities_: leafmosaic.statistics.collapse.quantities
    domain: log
    scales: [1, 2, 4, 8, 16, 32]  # sides of the blocks
  same_label:
    _target_: leafmosaic.statistics.labels.SameLabel
    _quantities_: leafmosaic.statistics.labels.quantities
    lags: [1, 2, 3, 4, 5, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128]  # along rows and columns
    fit_range: [4, 128]  # the lags that eta is fitted over
  contrast:
    _target_: leafmosaic.statistics.distribution.Contrast
    _quantities_: leafmosaic.statistics.distribution.quantities
    domain: values
  derivative:
    _target_: leafmosaic.statistics.derivative.Derivative
    _quantities_: leafmosaic.statistics.derivative.quantities
    domain: values
    scales: [1, 2, 4, 8, 16]  # sides N of the blocks
    alpha_scale: 2  # the N at which the generalised Laplace law is fitted
    fit_range: [1, 8]  # the N that the scaling exponent is fitted over
  haar:
    _target_: leafmosaic.statistics.haar.Haar
    _quantities_: leafmosaic.statistics.haar.quantities
    domain: values
    scale: 2  # N, as in Lee's text; the caption of Fig. 8 says 1
  variogram:
    _target_: leafmosaic.statistics.variogram.Variogram
    _quantities_: leafmosaic.statistics.variogram.quantities
    domain: values
    lags: [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128, 181, 256, 362, 512]
    fit_range: [4, 32]  # the lags that the slope of dV/dx is fitted over
  bivariate:
    _target_: leafmosaic.statistics.bivariate.Bivariate
    _quantities_: leafmosaic.statistics.bivariate.quantities
    domain: values
    lags: [1, 2, 4, 8, 16, 32, 64, 128]
    width: 0.1  # of a bin; the paper gives none
    limit: 6  # the grid runs from -limit to limit
    remove_mean: false  # of each simulated image; the paper does not say
  needles:  # Schachter's Sec. 5, for cell and coverage models: see fit/needles.py
    _target_: leafmosaic.statistics.needles.Needles
    domain: values
    lags: [1, 2, 3, 5, 8, 12, 17, 24]  # along rows and columns
    needle: 5  # the lag of the co-occurrence and difference histograms
    grey_range: [-5, 65]
    bins: 35
  transitions:  # of a model's map of colours: see fit/transitions.py
    _target_: leafmosaic.statistics.transitions.Transitions
    colours: 3  # at most so many
    lags: [1, 2, 3, 5, 8, 12, 17, 24]
    longest: 48  # runs are told apart up to this length
    stride: 4  # rows or columns from one transect to the next
  components:  # of a two-colour image; any other is cut at Otsu's threshold
    _target_: leafmosaic.statistics.components.Components
    _quantities_: leafmosaic.statistics.components.quantities
    domain: values
    connectivity: 8  # or 4
  graph_components:  # of model=cell_graph, cell_block or bomb_graph
    _target_: leafmosaic.statistics.graphs.GraphComponents
    _quantities_: leafmosaic.statistics.components.graph_quantities
    p: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]  # that a cell is black; one number or a list
  ripley:  # of a point process
    _target_: leafmosaic.statistics.ripley.Ripley
    _quantities_: leafmosaic.statistics.ripley.quantities
    reach: 24  # the longest distance
    rings: 24
