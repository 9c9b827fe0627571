ahuja.cell_counts:
  where: Sec. IV-A
  statement: Runs predict the number of components of a regular cell mosaic.
  parts:
    squares: [ahuja.table1.held_out.checkerboard]
    hexagons: [ahuja.table1.held_out.hexagonal]
    triangles: [ahuja.table1.held_out.triangular]
  figure: ahuja/table1
  note: >-
    The recursion is no closed form, for T(r) is measured, here as in the paper. It is measured on
    other blocks than those that are counted.
  meaning:
    holds: >-
      The recursion follows a direct count. Table I's predicted columns scatter about that count as
      small samples do, and the hexagons' is one too high.
ahuja.conjecture:
  where: Sec. IV-A
  statement: A random mosaic has the expected component counts of the regular one with the same K and V.
  claims: [ahuja.components.dense_conjecture.*, ahuja.components.conjecture.*]
  figure: ahuja/components
  note: >-
    The conjecture is an equality of expected values for any tessellation, so one exception refutes
    it. It is tested in the whole plane, as among 100 cells the shape of the border matters as much.
  meaning:
    fails: >-
      Random mosaics have more components at p = 0.6: they have more holes, and Delaunay's V varies too. The gap is too small for
      the paper's three mosaics to show, and the paper offers this only as a conjecture.
ahuja.twins_approximate:
  where: Sec. IV-A, Table I
  statement: The regular twin's prediction of a random mosaic's count is generally good, especially when p is small.
  parts:
    generally good: [ahuja.table1.twin_gap.all]
    especially when p is small: [ahuja.table1.twin_gap.small, ahuja.table1.twin_gap_grows]
  figure: ahuja/table1
  note: Good means no worse than the agreement that Table I itself shows and calls good.
  meaning:
    holds: >-
      As an approximation the conjecture serves, and the right twin matters. That is so on average: Voronoi
      cells alone miss the bound, much of which is Table I's own noise and error. It is worst for Voronoi
      cells near p = 0.7, where the count is half as much again as the hexagons'.
ahuja.coverage_counts:
  where: Sec. IV-B, Table II
  statement: Runs predict the number of components under bombing with squares.
  claims: [ahuja.table2.held_out.squares]
  figure: ahuja/table2
  note: >-
    The numbers of runs are exact. T(r) must be measured, here as in the paper, and it is measured on
    other images than those that are counted.
  meaning:
    holds: >-
      The recursion follows a direct count, and without T(r) it is far off once squares overlap.
      Table II's predicted column is 3 to 7 lower.
ahuja.disk_counts:
  where: Sec. IV-B
  statement: Runs predict the number of components under bombing with disks.
  claims: [ahuja.table2.held_out.disks]
  figure: ahuja/table2
  note: >-
    The paper says that the terms can be given for disks, and prints neither them nor a result. Ours
    are derived anew, and T(r) is measured on other images than those that are counted.
  meaning:
    holds: The recursion follows a direct count, as it does for squares.
ahuja.texture_widths:
  where: Sec. VI
  statement: A mosaic fitted to a real texture's variogram predicts the width of its components.
  readings:
    the variogram of the grey levels: [ahuja.textures.typical_width.greys]
    the variogram of the thresholded texture: [ahuja.textures.typical_width.figure]
  figure: ahuja/textures
  true_in: [two_colour_mosaics, many_grey_mosaics]
  false_in: [gaussian_textures]
  note: >-
    The paper speaks of ten Brodatz samples that it does not name. Others stand in, so the verdict is
    on the median of these, and cannot show that the paper's own result was wrong. For an image of two
    levels the variogram's first slope fixes the width, mosaic or not. So only textures of many grey
    levels can bear the models out.
  meaning:
    undecided: >-
      From the grey levels the predicted widths are mostly too large, but so they are for true mosaics
      with the same soft edges. From the thresholded texture they are close, as the paper says, but so
      they are for thresholded noise.
ahuja.texture_choice:
  where: Sec. VI
  statement: Nearly every real texture picks out one cell model consistently, and square bombing fits very poorly.
  parts:
    both errors pick the same model: [ahuja.textures.nearly_all.same_model]
    the pick is consistent for nearly all textures: [ahuja.textures.nearly_all.consistent]
    square bombing is very poor: [ahuja.textures.poor_bombing]
  figure: ahuja/textures
  true_in: [two_colour_mosaics, many_grey_mosaics]
  false_in: [gaussian_textures]
  note: >-
    The paper speaks of seven textures that it does not name, and others stand in. Both errors are
    functions of one number, the border per root of the count, so they pick the same model for almost any
    image. That part can never be evidence, and so the whole can never hold. The pick is steadiest where that number lies beyond
    all six models, while the tiles of a true mosaic waver between models that lie close together.
  meaning:
    undecided: >-
      The two errors mostly pick the same model, as they do for a Gaussian field. The pick varies from
      tile to tile, and square bombing is not always far off, but both are so for true mosaics too.
