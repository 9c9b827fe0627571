beyond.nested_leaves:
  where: Lee et al., Sec. 4
  statement: Leaves with parts fit the statistics of natural images, where flat leaves do not.
  claims: [beyond.statistics.score]
  figure: beyond/statistics
  natural: true
  note: The defaults were fitted to the stored images, on these statistics.
beyond.unfitted:
  where: Lee et al., Sec. 3.5.2
  statement: They also give the natural mixture of two pixels, to which they were not fitted.
  claims: [beyond.comparison.lambda.*, beyond.comparison.g_widening]
  figure: beyond/comparison
  natural: true
  reading:
    fails: Lambda falls with distance as fast as in dead leaves, and much faster than in photographs.
