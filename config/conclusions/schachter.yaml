schachter.markov:
  where: Sec. 3.2a
  statement: The colours along a transect of a Poisson line mosaic are a Markov chain.
  parts:
    it has no memory: [schachter.transitions.memory.poisson_line]
    nor with colours merged: [schachter.transitions.lumpable]
    patches have exponential widths: [schachter.transitions.short_patches, schachter.transitions.long_patches]
  figure: schachter/transitions
  note: >-
    Eq. 1 and reversibility hold for every cell structure, so they are no test. The controls are other
    structures, and the true world is built of Markov chains.
  meaning:
    holds: The chain has no memory, also with colours merged, and its patches have exponential widths.
schachter.only_lines:
  where: Secs. 3.2a and 3.2b
  statement: A Poisson line mosaic meets three conditions of randomness, and the occupancy model is not so random.
  parts:
    lines have no direction: [schachter.conditions.direction]
    their colours mingle: [schachter.conditions.mingling]
    each colour is Markov against the rest: [schachter.conditions.markov]
    the occupancy model is not Markov: [schachter.transitions.remembers.voronoi]
    nor are its triangles: [schachter.transitions.remembers.delaunay]
    its adjacent cells have dependent widths: [schachter.adjacent.occupancy]
  figure: schachter/random_mosaic
  note: >-
    For convex cells, memory means that the correlation is not exponential. The paper also calls lines
    the only Markov texture. Only its own structures are tried, so that is not judged.
  meaning:
    holds: Poisson lines meet all three, and each condition rejects a map that lacks it.
schachter.independent_sizes:
  where: Secs. 3.2a and 3.2b
  statement: In a Poisson line mosaic the sizes of adjacent cells are independent.
  readings:
    size is width along a transect: [schachter.adjacent.independent.width]
    size is area: [schachter.adjacent.independent.area]
  figure: schachter/adjacent
  note: Correlation is tested, which independence rules out.
  meaning:
    holds: >-
      It holds for widths along a transect, which is how the paper uses it. The areas of adjacent
      cells are clearly correlated.
schachter.same_cell_formulas:
  where: Secs. 3.2 and 3.3
  statement: The chance W(d) that two points share a cell has the closed forms given.
  parts:
    lines: [schachter.same_cell.near.poisson_line]
    "squares, first branch": [schachter.same_cell.sized.checkerboard_first]
    "squares, second": [schachter.same_cell.far.checkerboard_second]
    "hexagons, first": [schachter.same_cell.sized.hexagonal_first]
    "hexagons, second": [schachter.same_cell.sized.hexagonal_second]
    "hexagons, third": [schachter.same_cell.sized.hexagonal_third]
    "triangles, first": [schachter.same_cell.near.triangular]
    "triangles, second": [schachter.same_cell.far.triangular_second]
  figure: schachter/same_cell
  corrected: >-
    In our scan the hexagons' second branch has a wrong sign and a wrong arcsine, their third lacks a
    term, and the triangles' second has a wrong sign. As scanned, none of the three is a probability.
  note: The controls are the other structures, or cells of another size.
  meaning:
    holds: Five branches are right as scanned, and three once corrected.
schachter.coverage_theorems:
  where: Theorems I and II
  statement: >-
    The number of bombs that meet a convex figure is Poisson, with a mean that follows from areas,
    outlines and angles.
  parts:
    the mean for upright bombs: [schachter.theorem1.long_mean, schachter.theorem1.mean]
    for a general law of angles: [schachter.theorem1.leaning.long_mean, schachter.theorem1.leaning.mean]
    for isotropic bombs: [schachter.theorem2.long_mean, schachter.theorem2.mean]
    the variance of a Poisson law: [schachter.theorem1.long_dispersion, schachter.theorem2.long_dispersion]
  figure: schachter/theorems
  note: The controls ignore the bombs' outlines or their angles, or have centres that are not independent.
  meaning:
    holds: It is so for upright bombs, for isotropic ones, and for a general law of angles.
schachter.particle_counts:
  where: Theorem III
  statement: The uncovered share gives the number of particles, whatever their shape.
  parts:
    segments: [schachter.particles.segments]
    ellipses: [schachter.particles.ellipses]
    disks: [schachter.particles.disks, schachter.particles.poisson_centres]
    rectangles: [schachter.particles.rectangles]
  figure: schachter/counting
  meaning:
    holds: It does if they fall independently, as the theorem asks. Clustered or inhibited particles are miscounted.
schachter.image_statistics:
  where: Secs. 5a to 5d
  statement: A mosaic's statistics follow from its transition probabilities by the formulas given, once the variogram's is corrected.
  parts:
    histogram: [schachter.statistics.bright.voronoi, schachter.vectors.histogram.region]
    co-occurrence: [schachter.statistics.both_bright.voronoi, schachter.vectors.cooccurrence.region]
    difference: [schachter.statistics.difference.voronoi, schachter.vectors.difference.region]
    variogram: [schachter.statistics.variogram.voronoi, schachter.vectors.variogram.region]
  figure: schachter/vectors
  corrected: >-
    The variogram's term within a cell reads 2 Σ(d), where the paper's own definition gives
    2 (Σ(0) − Σ(d)). That is probably the paper's slip and not the scan's. Some indices of the co-occurrence and the variogram are mixed up too.
  meaning:
    holds: >-
      They do, also for vector colours with correlated noise. The uncorrected variogram leaves out
      the noise within a cell.
schachter.autocorrelation:
  where: Sec. 5e
  statement: The autocorrelation of a cell mosaic is W(d), if the grey levels within a cell are uncorrelated.
  claims: [schachter.statistics.autocovariance.voronoi]
  figure: schachter/statistics
  note: Nothing is corrected. The paper defines AC(d) from the cells' mean greys, and σ² as AC(0), so this follows from its Eq. 1.
  meaning:
    holds: >-
      It holds as the paper defines it. The autocorrelation that one measures on pixels is lower, by the
      share of their variance that is noise.
