title: Number, area, perimeter and width of components
caption: >-
  Lines are theory, and points are simulation with 95% intervals. Top: two-colour cell mosaics on
  their exact graphs; the cell size is the root of a cell's mean area. Bottom: bombing, counted on
  the exact graph of overlaps (upright squares) and otherwise on pixels (turned squares). The number
  of components has no closed form, so its lines are the Euler number, components less holes. That
  is a lower bound, which leaves the points once holes appear, and is drawn while it is positive.
  A component's mean perimeter is the third panel over the first.

settings:
  sparse: 0.1
  typical: 0.5
  dense: 0.6

ensembles:
  plane_checkerboard:
    model: {name: cell_graph, tessellation: checkerboard, cells: 6400, colourings: 16}
    size: 400
    count: 10
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_hexagonal:
    model: {name: cell_graph, tessellation: hexagonal, cells: 6400, colourings: 16}
    size: 400
    count: 10
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_triangular:
    model: {name: cell_graph, tessellation: triangular, cells: 6400, colourings: 16}
    size: 400
    count: 10
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_poisson_line:
    model: {name: cell_graph, tessellation: poisson_line, cells: 6400, colourings: 8}
    size: 400
    count: 30
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_voronoi:
    model: {name: cell_graph, tessellation: voronoi, cells: 6400, colourings: 16}
    size: 400
    count: 10
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_delaunay:
    model: {name: cell_graph, tessellation: delaunay, cells: 6400, colourings: 16}
    size: 400
    count: 10
    quick: {count: 8, size: 200, model: {cells: 900}}
  plane_checkerboard_again:  # true worlds for the conjecture
    model: {name: cell_graph, tessellation: checkerboard, cells: 6400, colourings: 16}
    <<: &again {size: 400, count: 10, quick: {count: 8, size: 200, model: {cells: 900}}}
  plane_hexagonal_again:
    {model: {name: cell_graph, tessellation: hexagonal, cells: 6400, colourings: 16}, <<: *again}
  plane_triangular_again:
    {model: {name: cell_graph, tessellation: triangular, cells: 6400, colourings: 16}, <<: *again}
  plane_square:
    model: {name: bomb_graph, shape: square, radius: 2.5}
    size: 400
    count: 12
    quick: {count: 8, size: 200}
  plane_disk:
    model: {name: bomb_graph, shape: disk, radius: 2.8}
    size: 400
    count: 12
    quick: {count: 8, size: 200}
  pixels_square_sparse:
    model: {name: bomb_mask, shape: square, radius: 4, coverage: 0.2}
    size: 200
    count: 100
    quick: {count: 20}
  pixels_square_medium:
    model: {name: bomb_mask, shape: square, radius: 4, coverage: 0.5}
    size: 200
    count: 100
    quick: {count: 20}
  pixels_square_dense:
    model: {name: bomb_mask, shape: square, radius: 4, coverage: 0.8}
    size: 200
    count: 100
    quick: {count: 20}
  pixels_disk_sparse:
    model: {name: bomb_mask, shape: disk, radius: 4, coverage: 0.2}
    size: 200
    count: 100
    quick: {count: 20}
  pixels_disk_medium:
    model: {name: bomb_mask, shape: disk, radius: 4, coverage: 0.5}
    size: 200
    count: 100
    quick: {count: 20}
  pixels_disk_dense:
    model: {name: bomb_mask, shape: disk, radius: 4, coverage: 0.8}
    size: 200
    count: 100
    quick: {count: 20}

measure:
  plane_checkerboard: [graph_density, graph_borders]
  plane_hexagonal: [graph_density, graph_borders]
  plane_triangular: [graph_density, graph_borders]
  plane_poisson_line: [graph_density, graph_borders]
  plane_voronoi: [graph_density, graph_borders]
  plane_delaunay: [graph_density, graph_borders]
  plane_checkerboard_again: [graph_density]
  plane_hexagonal_again: [graph_density]
  plane_triangular_again: [graph_density]
  plane_square: [graph_density]
  plane_disk: [graph_density]
  pixels_square_sparse: [components]
  pixels_square_medium: [components]
  pixels_square_dense: [components]
  pixels_disk_sparse: [components]
  pixels_disk_medium: [components]
  pixels_disk_dense: [components]

claims:
  ahuja.components.number:
    where: Sec. IV
    quantity: components per unit area while holes are rare, against the Euler number, {} model
    kind: ours
    printed: &all
      checkerboard: theory
      hexagonal: theory
      triangular: theory
      poisson_line: theory
      voronoi: theory
      delaunay: theory
      square: theory
      disk: theory
  ahuja.components.area:
    where: Sec. IV
    quantity: black or covered share of the area, {} model
    printed: *all
    kind: {square: formula, disk: formula, others: identity}
  ahuja.components.perimeter:
    where: Sec. IV
    quantity: perimeter per unit area, {} model
    printed: *all
  ahuja.components.width:
    where: Sec. IV
    quantity: mean width of a component, {} model
    printed: *all
    note: Regular mosaics average each direction's mean run, as the paper does. Others pool all runs.
  ahuja.components.neighbours:
    where: Sec. IV-A
    quantity: K, the mean number of neighbours of a {} cell
    printed: {poisson_line: "4", voronoi: "6", delaunay: "3"}
    exact: true
    kind: {delaunay: identity}
  ahuja.components.valency:
    where: Sec. IV-A
    quantity: V, the mean number of {} cells at a vertex
    printed: {poisson_line: "4", voronoi: "3", delaunay: "6"}
    exact: true
    kind: {poisson_line: identity, voronoi: identity}
  ahuja.components.conjecture:
    where: Sec. IV-A
    quantity: components per cell in the plane, {} mosaic less its regular twin
    printed: {poisson_line: "0", voronoi: "0", delaunay: "0"}
    kind: words
    exact: true
    cause: &more
      delaunay: >-
        V varies from vertex to vertex, and the mean of p^V is above p^6. So not even the Euler number
        is that of the regular triangles.
      others: >-
        K and V fix the Euler number, components less holes, but not the holes. The random mosaic
        has more of them, and each adds one to the count.
  ahuja.components.dense_conjecture:
    where: Sec. IV-A
    quantity: the same at a larger p, {} mosaic less its regular twin
    printed: {poisson_line: "0", voronoi: "0", delaunay: "0"}
    kind: words
    exact: true
    note: >-
      The conjecture is for every p. This one was chosen, with the result known, as that at which the
      gap is clearest. The true world is a second sample of the twin.
    cause: *more
