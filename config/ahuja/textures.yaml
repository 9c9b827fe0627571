title: Mosaic models fitted to real textures
caption: >-
  Each model's size is fitted to the grey-level variogram, and then predicts the mean width of the
  thresholded figure. Or it is chosen to match the mean area of a component and predicts the mean
  perimeter, or the reverse. The figure is the smaller phase at Otsu's threshold, and p is its share.
  A ratio of 1 is a perfect prediction, and bars are 95% intervals from nine tiles.
  Ten textures at most are drawn, and the table has all.
table: true

settings:
  crop: 200  # pixels

statistics:
  texture_tiles: &tiles
    _target_: leafmosaic.measure.tiles.TextureTiles
    domain: light
    gamma: 2.2  # gives back about the grey levels of an 8-bit file
    tiles: 3  # along each side; they stand for the paper's samples of a texture
    margin: 0.05  # of each side
    reach: 32  # the variogram's longest lag
    connectivity: 8
    variogram_of: greys  # or figure, the thresholded image
  figure_tiles: {<<: *tiles, variogram_of: figure}

ensembles:  # controls that are not made of cells; the statistic takes their values for log light
  texture_gaussian:
    model: {name: gaussian_process, mean: 0, variance: 0.05, correlation: gaussian, length: 5}
    <<: &controls {size: 512, count: 2, quick: {size: 256}}
  texture_squares:
    model: {name: bombing, shape: square, orientation: upright, radius: 4, coverage: 0.3,
      means: [1], ground: 0, variances: 0, ground_variance: 0}
    <<: *controls

measure:
  textures: [texture_tiles, figure_tiles]
  texture_gaussian: [texture_tiles]
  texture_squares: [texture_tiles]
  plane_checkerboard: [graph_density]
  plane_hexagonal: [graph_density]
  plane_triangular: [graph_density]
  plane_poisson_line: [graph_density]
  plane_voronoi: [graph_density]
  plane_delaunay: [graph_density]
  plane_square: [graph_density]
show:
  textures: 10

claims:
  ahuja.textures.width:
    where: Sec. VI
    quantity: largest relative error in width, of checkerboard or Poisson line, whichever fits better
    printed: "< 0.1"
    note: The paper says "very closely in each case", which is read as within 10%.
    cause: >-
      Real textures have many grey levels, and thresholding makes borders of small changes that the
      variogram hardly sees. ahuja.textures.width_of_figure shows how much of the excess that is.
  ahuja.textures.width_of_figure:
    where: Sec. VI
    quantity: the same error, with the variogram of the thresholded texture
    printed: "< 0.1"
    kind: ours
    note: This reading was tried after the first had failed.
  ahuja.textures.bombing:
    where: Sec. VI
    quantity: perimeter error of square bombing less that of the best cell model, least over textures
    printed: "> 0"
    note: The paper says that square bombing was "very poor in all cases", read as worse.
    cause: &other >-
      A guess is that these are not the paper's samples, nor its segmentation, which it does not state.
  ahuja.textures.same_model:
    where: Sec. VI
    quantity: share of tiles in which one cell model has both the least area and perimeter error
    printed: "> 0.8"
    note: >-
      "Nearly all" is read as over 80%. A high share is no evidence for the models: if the perimeter
      is off by a factor r, then the area is off by 1 / r^2.
    cause: >-
      The two can disagree only where models lie on both sides of the texture, about equally far.
      A guess is that this is commoner here than in the paper's samples.
  ahuja.textures.consistent:
    where: Sec. VI
    quantity: share of tiles whose best cell model is the commonest for their texture
    printed: "> 0.8"
    note: The paper says "consistent from sample to sample", which is read as over 80%.
    cause: *other
