# Every statistic by name, for `measure`, sweeps and figures. Change one as
# measure.derivative.scales=[1,2,4], or for `measure` as --set derivative.scales=[1,2,4].
#   _target_    its class, which declares the kinds of data that it takes and what it reports
#   _measure_   the keys, and perhaps the class, that differ for a user's data. `auto` follows the data
#   _variant_   its quantities' names begin with its own name, as another statistic has them too
#   _reserved_  a user's statistic cannot take this name, as the models' theory goes by it
measure:
  spectrum:
    _target_: leafmosaic.statistics.spectrum.Spectrum
    _reserved_: true
    domain: values  # values as they are (log-contrast for a photograph), log, or light
    rings_per_octave: 4
    fit_range: [0.015625, 0.25]  # cycles per pixel
  boxes:
    _target_: leafmosaic.statistics.multifractal.Boxes
    _reserved_: true
    domain: light
    scales: [1, 2, 4, 8, 16, 32, 64, 128]  # sides of the boxes
    orders: [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]
    fit_range: [4, 32]  # the sides that tau(q) is fitted over
    power: 1  # a in Q^a
    normalise: true  # divide each image by its mean
  covariance:
    _target_: leafmosaic.statistics.covariance.Covariance
    _reserved_: true
    domain: log
    lags: [1, 2, 4, 8, 16, 32, 64, 128]
    directions: [[0, 1], [1, 0]]  # steps (dy, dx) that the lags multiply
    fit_range: [2, 32]
    increments: false  # true takes ln |difference of neighbours| for the pixels
    normalise: true  # divide light by each image's mean; subtract the mean from anything else
  collapse:
    _target_: leafmosaic.statistics.collapse.Collapse
    _reserved_: true
    domain: log
    scales: [1, 2, 4, 8, 16, 32]  # sides of the blocks
  same_label:
    _target_: leafmosaic.statistics.labels.SameLabel
    _reserved_: true
    lags: [1, 2, 3, 4, 5, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128]  # along rows and columns
    fit_range: [4, 128]  # the lags that eta is fitted over
  contrast:
    _target_: leafmosaic.statistics.distribution.Contrast
    _reserved_: true
    domain: values
  derivative:
    _target_: leafmosaic.statistics.derivative.Derivative
    _reserved_: true
    domain: values
    scales: [1, 2, 4, 8, 16]  # sides N of the blocks
    alpha_scale: 2  # the N at which the generalised Laplace law is fitted
    fit_range: [1, 8]  # the N that the scaling exponent is fitted over
  haar:
    _target_: leafmosaic.statistics.haar.Haar
    _reserved_: true
    domain: values
    scale: 2  # N, as in Lee's text; the caption of Fig. 8 says 1
  variogram:
    _target_: leafmosaic.statistics.variogram.Variogram
    _reserved_: true
    domain: values
    lags: [1, 2, 3, 4, 6, 8, 11, 16, 23, 32, 45, 64, 91, 128, 181, 256, 362, 512]
    fit_range: [4, 32]  # the lags that the slope of dV/dx is fitted over
  bivariate:
    _target_: leafmosaic.statistics.bivariate.Bivariate
    _reserved_: true
    domain: values
    lags: [1, 2, 4, 8, 16, 32, 64, 128]
    width: 0.1  # of a bin; the paper gives none
    limit: 6  # the grid runs from -limit to limit
    remove_mean: false  # of each simulated image; the paper does not say
  needles:  # Schachter's Sec. 5, for cell and coverage models
    _target_: leafmosaic.statistics.needles.Needles
    _reserved_: true
    domain: values
    lags: [1, 2, 3, 5, 8, 12, 17, 24]  # along rows and columns
    needle: 5  # the lag of the co-occurrence and difference histograms
    grey_range: [-5, 65]
    bins: 35
  transitions:  # of a model's map of colours
    _target_: leafmosaic.statistics.transitions.Transitions
    _reserved_: true
    colours: 3  # at most so many
    lags: [1, 2, 3, 5, 8, 12, 17, 24]
    longest: 48  # runs are told apart up to this length
    stride: 4  # rows or columns from one transect to the next
    _measure_: {colours: 32, stride: auto}  # 30 labels, all others, and masked pixels
  components:  # of a two-colour image; any other is cut at Otsu's threshold
    _target_: leafmosaic.statistics.components.Components
    _reserved_: true
    domain: values
    connectivity: 8  # or 4
    _measure_: {_target_: leafmosaic.statistics.components.MapComponents}  # for label maps
  graph_components:  # of model=cell_graph, cell_block or bomb_graph
    _target_: leafmosaic.statistics.graphs.GraphComponents
    _reserved_: true
    p: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]  # that a cell is black; one number or a list
    _measure_: {_target_: leafmosaic.statistics.map_graphs.MapGraphComponents}  # each label but 0 is a cell
  ripley:  # of a point process
    _target_: leafmosaic.statistics.ripley.Ripley
    _reserved_: true
    reach: 24  # the longest distance
    rings: 24
    _measure_:  # out to a quarter of the window's shorter side
      {_target_: leafmosaic.statistics.ripley.PooledRipley, reach: auto, rings: 512}

  # More of images
  cooccurrence:
    _target_: leafmosaic.statistics.cooccurrence.Cooccurrence
    domain: values
    needle: 5  # pixels between the two of a pair
  vector_needles:  # of RGB; a file's integers run from 0 to 1, and floats are taken as they are
    _target_: leafmosaic.statistics.vectors.VectorNeedles
    lags: [1, 2, 3, 5, 8, 12, 17, 24]
    needle: 3
    line: [[40, 30, 20], [20, 32, 36]]  # two colours, between which the probes lie
    probes: 9
    window: 4  # the width that a probe is smoothed by
    _measure_: {needle: 5, line: auto, window: auto}
  texture_tiles: &tiles
    _target_: leafmosaic.statistics.tiles.TextureTiles
    domain: light
    gamma: 2.2  # gives back about the grey levels of an 8-bit file
    tiles: 3  # along each side; they stand for the paper's samples of a texture
    margin: 0.05  # of each side
    reach: 32  # the variogram's longest lag
    connectivity: 8
    variogram_of: greys  # or figure, the thresholded image
    _measure_: {domain: values, gamma: 1}
  figure_tiles: {<<: *tiles, _variant_: true, variogram_of: figure}
  segmented_tiles: &segmented {<<: *tiles, _variant_: true, _target_: leafmosaic.statistics.tiles.SegmentedTiles}
  segmented_figure_tiles: {<<: *segmented, variogram_of: figure}
  crops: {_target_: leafmosaic.statistics.crops.Crops, side: 256, most: 6}
  crop_pairs:  # bivariate on the same crops, each less its mean
    {_target_: leafmosaic.statistics.crop_pairs.CropPairs, _variant_: true, domain: values,
     lags: [4, 16, 64], width: 0.1, limit: 6, remove_mean: true, side: 256, most: 6}
  own_kurtosis:  # at scales that are clear of the camera
    {_target_: leafmosaic.statistics.own_kurtosis.OwnKurtosis, domain: values, scales: [4, 8, 16],
     alpha_scale: 4, fit_range: [4, 16]}
  point_needles:  # differences are binned by 1/4, with a bin about 0
    {_target_: leafmosaic.statistics.needles.Needles, _variant_: true, domain: values,
     lags: [1, 4, 16, 64], needle: 1, grey_range: [-3.4375, 3.4375], bins: 55}
  fine_haar: &haar {_target_: leafmosaic.statistics.haar.Haar, _variant_: true, domain: values, scale: 1}
  smooth_haar: {<<: *haar, _target_: leafmosaic.statistics.haar.SmoothHaar, scale: 2, blur: 1}

  # Of light, for cascades
  light_spectrum:
    {_target_: leafmosaic.statistics.spectrum.Spectrum, _variant_: true, domain: light,
     rings_per_octave: 4, fit_range: [0.004, 0.4], _measure_: {fit_range: [0.015625, 0.25]}}
  volume_spectrum: &spectrum  # from four cycles across the volume to half the highest frequency
    {_target_: leafmosaic.statistics.spectrum.Spectrum, _variant_: true, domain: light,
     rings_per_octave: 4, fit_range: [0.0625, 0.25]}
  signal_spectrum:  # over periods of twice the fitted boxes
    {<<: *spectrum, rings_per_octave: 2, fit_range: [0.0009765625, 0.015625]}
  gradient:
    {_target_: leafmosaic.statistics.derivative.Derivative, _variant_: true, domain: light,
     scales: [1], alpha_scale: 1, fit_range: [1, 2],
     _measure_: {scales: [1, 2, 4, 8, 16], alpha_scale: 2, fit_range: [1, 8]}}
  volume_boxes: &boxes  # not normalised: the mean of Q is known
    {_target_: leafmosaic.statistics.multifractal.Boxes, _variant_: true, domain: light,
     scales: [2, 4, 8, 16, 32], orders: [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4], fit_range: [4, 32],
     power: 1, normalise: false}
  signal_boxes: {<<: *boxes, scales: [4, 8, 16, 32, 64, 128, 256, 512], fit_range: [32, 512]}
  cascade_boxes: {<<: *boxes, scales: [4, 8, 16, 32], orders: [1, 2, 3]}
  cascade_powers:
    _target_: leafmosaic.statistics.multifractal.BoxesOfPowers
    _variant_: true
    powers: [0.5, 1, 1.5]
    boxes: &raised
      {domain: light, scales: [4, 8, 16, 32], orders: [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4],
       fit_range: [4, 32], power: 1, normalise: false}
  contrast_powers:  # a power of light is a gain in log-contrast
    _target_: leafmosaic.statistics.multifractal.BoxesOfPowers
    _variant_: true
    powers: [0.3, 0.42, 0.6, 0.85, 1.2, 1.7]
    boxes: {<<: *raised, orders: [0.5, 1, 2, 3], normalise: true}
  light_covariance: &covariance
    {_target_: leafmosaic.statistics.covariance.Covariance, _variant_: true, domain: light,
     lags: [1, 2, 4, 8, 16, 32, 64, 128], directions: [[0, 1], [1, 0]], fit_range: [2, 32],
     increments: false, normalise: true}
  increment_covariance: {<<: *covariance, increments: true}
  directional_covariance:  # all four steps are five pixels long
    {<<: *covariance, domain: log, lags: [1, 2, 4, 8, 16], fit_range: [1, 16], normalise: false,
     directions: [[3, 4], [0, 5], [5, 0], [4, -3]]}
  log_mean:
    {<<: *covariance, domain: log, lags: [1], fit_range: [1, 1], normalise: false, directions: [[0, 0]]}

  # Of label maps and masks
  objects:
    _target_: leafmosaic.statistics.labels.Objects
    connectivity: 8  # or 4
  near_label: &same
    {_target_: leafmosaic.statistics.labels.SameLabel, _variant_: true, lags: [4, 12, 24], fit_range: [4, 24]}
  same_cell: {<<: *same, lags: [1, 2, 3, 5, 6, 8, 11, 12, 14, 17, 20, 24], fit_range: [1, 24]}
  random_mosaic:  # Schachter's test
    _target_: leafmosaic.statistics.random_mosaic.Mingling
    classes: null  # the labels that are a colour each; null colours the objects at random
    steps: [1]  # the needles' lengths, in fives of pixels
    _measure_: {_target_: leafmosaic.statistics.random_mosaic.MapMingling, classes: auto, steps: auto}
  mingling:
    {_target_: leafmosaic.statistics.random_mosaic.Mingling, _variant_: true, classes: [0, 1], steps: [1],
     _measure_: {_target_: leafmosaic.statistics.random_mosaic.MapMingling}}
  filled_screen: {_target_: leafmosaic.statistics.screens.FilledScreen}
  run_components:  # Ahuja's T(r): the components above that a run of r touches, if it touches any
    _target_: leafmosaic.statistics.components.RunComponents
    domain: values
    connectivity: ${measure.components.connectivity}
    longest: 64  # this length stands for longer runs too
    _measure_: {connectivity: 8, longest: 16}
  window_counts:  # five ways to count the components of the map without its margin
    {_target_: leafmosaic.statistics.windows.WindowCounts, margin: 50, _measure_: {margin: 8}}

  # Of cells that are each black with chance p. In a user's map, each label but 0 is a cell
  graph_density:  # black components per cell
    _target_: leafmosaic.statistics.graphs.GraphDensity
    p: [0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.7, 0.8, 0.9]
    margin: 0.15  # the share of each side, at both ends, whose cells are not counted
    _measure_:
      {_target_: leafmosaic.statistics.map_graphs.MapDensity, p: &tenths [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]}
  graph_borders:  # the area, border and width along rows of the black part
    _target_: leafmosaic.statistics.graphs.GraphBorders
    p: [0.1, 0.3, 0.5, 0.7, 0.9]
    _measure_: {_target_: leafmosaic.statistics.map_graphs.MapBorders, p: *tenths}
  row_runs: {_target_: leafmosaic.statistics.graphs.RowRuns, p: *tenths, longest: 10}  # of model=cell_block

  # Schachter's theorems, of model=bomb_positions or of disks on points
  probes:  # Theorem I: how many bombs or disks an ellipse meets
    _target_: leafmosaic.statistics.contacts.Probes
    radius: 12
    aspect: 0.25
    angle: 30  # degrees from x towards y
    _measure_: {_target_: leafmosaic.statistics.disks_on_points.DiskProbes, radius: auto, disk_radius: auto}
  long_probes:
    {_target_: leafmosaic.statistics.contacts.Probes, _variant_: true, radius: 30, aspect: 0.05, angle: 10}
  round_probes:
    {_target_: leafmosaic.statistics.disks_on_points.DiskProbes, _variant_: true, radius: 6, aspect: 1,
     angle: 0, disk_radius: 4, _measure_: {radius: auto, disk_radius: auto}}
  neighbours:  # Theorem II: how many others a bomb or a disk meets
    _target_: leafmosaic.statistics.contacts.Neighbours
    margin: 20
    _measure_: {_target_: leafmosaic.statistics.disks_on_points.DiskNeighbours, disk_radius: auto}
  disks_on_points:  # Theorem III
    _target_: leafmosaic.statistics.disks_on_points.DisksOnPoints
    radius: 4
    _measure_: {_target_: leafmosaic.statistics.disks_on_points.FinelyCovered, radius: auto}

  # Of images with their objects, as models with labels and data.outlined give them
  object_pairs: &pairs
    {_target_: leafmosaic.statistics.objects.ObjectPairs, domain: values,
     lags: [1, 2, 4, 8, 16, 32, 64, 128], stride: 4, displaced: nothing}
  pairs_displaced: {<<: *pairs, _variant_: true, displaced: objects}
  pairs_displaced_parts: {<<: *pairs, _variant_: true, displaced: parts}
  pairs_in_light: {<<: *pairs, _variant_: true, domain: light}
  region_sizes: {_target_: leafmosaic.statistics.objects.RegionSizes, octaves: 10}
  adjacent_sizes: {_target_: leafmosaic.statistics.adjacent.AdjacentSizes, margin: 24}

  # Of model=first_leaves
  front_leaf: &front {_target_: leafmosaic.statistics.screens.FrontLeaf, small_radius: 32}
  tenth_of_1e3: {<<: *front, _variant_: true, small_radius: 1.0e+2}
  tenth_of_1e5: {<<: *front, _variant_: true, small_radius: 1.0e+4}
  tenth_of_1e9: {<<: *front, _variant_: true, small_radius: 1.0e+8}

  # Of the scenes of data.labelled
  class_counts: {_target_: leafmosaic.statistics.classes.ClassCounts}
  class_places: {_target_: leafmosaic.statistics.scenes.ClassPlaces, grid: [16, 24]}
  group_derivative: &groups
    {_target_: leafmosaic.statistics.derivative.GroupDerivative, domain: values, scales: [1, 2, 4, 8, 16]}
  inner_derivative: {<<: *groups, _target_: leafmosaic.statistics.scenes.InnerDerivative, margin: 1}
