ahuja.cell_counts:
  where: Sec. IV-A
  statement: Runs predict the number of components of a regular cell mosaic.
  claims: [ahuja.table1.recursion_error.*]
  figure: ahuja/table1
  note: The recursion is no closed form, for T(r) is measured, here as in the paper.
  reading:
    holds: >-
      The recursion follows a direct count. Table I's predicted columns scatter about that count as
      small samples do, and the hexagons' is one too high.
ahuja.conjecture:
  where: Sec. IV-A
  statement: A random mosaic has the component counts of the regular one with the same K and V.
  claims: [ahuja.components.conjecture.*, ahuja.table1.conjecture.*]
  figure: ahuja/table1
  note: The conjecture is an equality of expected values, and is tested as one.
  reading:
    fails: >-
      Random mosaics have more components, among 100 cells and in the whole plane. The gap is too
      small for the paper's three mosaics to show.
ahuja.twins_approximate:
  where: Sec. IV-A, Table I
  statement: The regular twin predicts a random mosaic's count well, especially when p is small.
  claims: [ahuja.table1.near_twin.*]
  figure: ahuja/table1
  note: The lattices that are not the twin are the controls.
  reading:
    holds: As an approximation the conjecture serves, and the right twin matters.
ahuja.coverage_counts:
  where: Sec. IV-B, Table II
  statement: Runs predict the number of components under bombing.
  claims: [ahuja.table2.recursion.*]
  figure: ahuja/table2
  note: >-
    It is tested on upright squares, as in Table II. The numbers of runs are exact, but T(r) must be
    measured, here as in the paper, and without it the count is far off once squares overlap.
  reading:
    holds: >-
      The recursion follows a direct count. It does not give Table II's predicted column, which is
      lower for a reason that is unknown.
ahuja.texture_widths:
  where: Sec. VI
  statement: A mosaic fitted to a real texture's variogram predicts the width of its components.
  claims: [ahuja.textures.width]
  figure: ahuja/textures
  natural: true
  note: The paper's Brodatz samples and its threshold are not known, so other textures stand in.
  reading:
    fails: The predicted widths are far too large for grass and gravel.
ahuja.texture_choice:
  where: Sec. VI
  statement: Each real texture picks out one cell model consistently, and bombing fits very poorly.
  claims: [ahuja.textures.bombing, ahuja.textures.same_model, ahuja.textures.consistent]
  figure: ahuja/textures
  natural: true
  note: The controls are a Gaussian field and square bombing, which have no cells.
