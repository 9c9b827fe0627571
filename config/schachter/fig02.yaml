title: The Poisson point process
caption: >
  Poisson points in a square of 127 pixels, at 0.02 to a square pixel; the paper gives no
  intensity. On the grid (b) each pixel is chosen independently, with probability 1 - exp(-λ).
ensembles:
  poisson_in_plane: {model: {name: poisson_points, intensity: 0.02}, size: 127, count: 1}
  poisson_on_grid: {model: {name: grid_points, intensity: 0.02}, size: 127, count: 1}
show: {poisson_in_plane: 1, poisson_on_grid: 1}
