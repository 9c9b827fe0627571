title: Mosaic models fitted to real textures
caption: >-
  Each model's size is fitted to the variogram of the grey levels or of the thresholded figure, and
  then predicts the figure's mean width.
  Or it is chosen to match the mean area of a component and predicts the mean
  perimeter, or the reverse. The figure is the smaller phase at Otsu's threshold, and p is its share.
  A ratio of 1 is a perfect prediction, and bars are 95% intervals from nine tiles.
  Ten textures at most are drawn, and the table has all.
table: true

settings:
  crop: 200  # pixels
  narrowest: 4  # pixels; a figure with a smaller mean width is not judged
  excused: 0.14  # "nearly all" leaves out one texture in seven
  likeness_side: 512  # of the true mosaics and the control that are made to resemble each texture
  quick: {likeness_side: 200}

ensembles:  # controls that are not made of cells; the statistic takes their values for log light
  texture_gaussian:
    model: {name: gaussian_process, mean: 0, variance: 0.05, correlation: gaussian, length: 5}
    <<: &controls {size: 512, count: 2, quick: {size: 256}}
  texture_squares:
    model: {name: bombing, shape: square, orientation: upright, radius: 4, coverage: 0.3,
      means: [1], ground: 0, variances: 0, ground_variance: 0}
    <<: *controls

measure:
  textures: [texture_tiles, figure_tiles, segmented_tiles, segmented_figure_tiles]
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
  ahuja.textures.typical_width:
    where: Sec. VI
    quantity: relative error in width of the median texture, from the variogram of its {}
    printed: {greys: "< 0.1", figure: "< 0.1"}
    note: >-
      The model is the checkerboard or the Poisson line, whichever fits better. "Very closely" is
      read as within 10%, which sharp true mosaics meet. The true worlds are mosaics of the six models
      with each texture's p, width, blur and noise. The control is a Gaussian field with the
      spectrum and histogram of many greys. For two levels it is thresholded, with the same width.
    cause:
      greys: >-
        These textures have many grey levels and soft edges. The threshold makes borders of small
        changes that the grey variogram hardly sees, so the predicted widths are too large. A blur of
        0.6 pixel does the same to true mosaics.
      figure: >-
        The figure has detail on several scales, so that its variogram has the shape of neither
        model's, and the fit misses its slope at the origin.
  ahuja.textures.poor_bombing:
    where: Sec. VI
    quantity: perimeter error of square bombing less that of the best cell model, least over textures
    printed: "> 0.1"
    note: >-
      "Very poor in all cases" is read as worse by the 10% that "very closely" allows. The true worlds
      and the control are those of ahuja.textures.typical_width.
    cause: >-
      In border per root of the count, square bombing lies among the six cell models. So it is close
      to most true mosaics too. The paper leaves its own prediction for bombing to a report.
  ahuja.textures.nearly_all:
    where: Sec. VI
    quantity: share of the fitted tiles whose best cell model is "{}", in nearly all textures
    printed: {same_model: "> 0.8", consistent: "> 0.8"}
    note: >-
      "Same model" has the least error in both area and perimeter, and "consistent" is the commonest
      of its texture. "Nearly all" is read as over 80% of the tiles that hold a component, after the
      worst texture in seven is left out, as the paper had seven. That is rounded up, so of the default
      textures, where brick takes no part, only one is left. The true worlds and the control are
      those of ahuja.textures.typical_width.
    cause:
      same_model: >-
        A perimeter that is off by a factor r is an area that is off by 1 / r^2. So the two disagree
        only where models lie on both sides of a tile, about equally far.
      consistent: >-
        The six models lie closer together than a tile's few components can resolve.
  ahuja.textures.width:
    where: Sec. VI
    quantity: largest relative error in width, of checkerboard or Poisson line, whichever fits better
    printed: "< 0.1"
    kind: ours
    note: >-
      True mosaics fail this if they are noisy or upright, and the paper speaks only of its own
      samples. ahuja.textures.typical_width.greys replaces it.
    cause: The threshold makes borders of small changes that the grey variogram hardly sees.
  ahuja.textures.width_of_figure:
    where: Sec. VI
    quantity: the same error, with the variogram of the thresholded texture
    printed: "< 0.1"
    kind: ours
    note: ahuja.textures.typical_width.figure replaces it.
    cause: >-
      It is brick alone. Rows and columns cross its upright mortar less often than other directions
      do, and a free sill lets the fit rise above the variance and miss the slope at the origin.
  ahuja.textures.bombing:
    where: Sec. VI
    quantity: perimeter error of square bombing less that of the best cell model, least over textures
    printed: "> 0"
    kind: ours
    note: >-
      Its 8-connected pixels join cells that share only a vertex, which the models do not.
      ahuja.textures.poor_bombing replaces it.
    cause: One texture is enough to turn it.
  ahuja.textures.same_model:
    where: Sec. VI
    quantity: share of tiles in which one cell model has both the least area and perimeter error
    printed: "> 0.8"
    kind: ours
    note: >-
      It counts a tile that cannot be fitted as a miss. ahuja.textures.nearly_all.same_model
      replaces it.
    cause: &net Brick's mortar is one net, so most of its tiles hold no component of their own.
  ahuja.textures.consistent:
    where: Sec. VI
    quantity: share of tiles whose best cell model is the commonest for their texture
    printed: "> 0.8"
    kind: ours
    note: >-
      It counts a tile that cannot be fitted as a miss. Its 8-connected pixels also join cells that
      share only a vertex, so most true mosaics are called Voronoi, the model with the fewest
      components for its border. ahuja.textures.nearly_all.consistent replaces it.
    cause: *net
