title: Cell structure models
caption: >
  Poisson line, occupancy (Voronoi), checkerboard and hexagonal mosaics with the parameters of the
  paper's caption: three nearly equally likely greys, each with noise of variance 25. The paper's
  unit of length is taken to be the side of the picture, 127 pixels: intensities of 16 (lines) and
  40 (nuclei and hexagons), and squares of side 10 / 127.
settings:
  grey_range: [0, 63]  # black and white
ensembles:  # 127 pixels, and a rim for the mean filter
  fig3_poisson_line:  # 16 / 127
    model: {name: poisson_line, intensity: 0.125984, _target_: leafmosaic.models.diagrams.EdgedPoissonLine}
    <<: &picture {size: 129, count: 1}
  fig3_voronoi:  # 40 / 127^2
    model: {name: voronoi, intensity: 0.00248, _target_: leafmosaic.models.diagrams.EdgedVoronoi}
    <<: *picture
  fig3_checkerboard:
    model: {name: checkerboard, side: 10, means: [15, 30, 50],
      _target_: leafmosaic.models.diagrams.EdgedCheckerboard}
    <<: *picture
  fig3_hexagonal:  # 40 cells in 127^2
    model: {name: hexagonal, side: 12.458, _target_: leafmosaic.models.diagrams.EdgedHexagonal}
    <<: *picture
show: {fig3_poisson_line: 1, fig3_voronoi: 1, fig3_checkerboard: 1, fig3_hexagonal: 1}
