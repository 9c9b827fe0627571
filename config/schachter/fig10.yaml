title: Bombing processes
caption: >
  Six bombings of a square of 127 pixels, with the parameters of the paper's caption: (a) 25
  ellipses with half-axes 10 and 5; (b) 25 disks of radius 7; (c) 40 disks of radius 1; (d) 30
  rectangles with half-sides 15 and 7; (e) 30 squares of half-side 7; (f) 30 rectangles with
  half-sides 10 and 1. The numbers are means per square. As in the text, the first of the two
  grey levels is the bombs'.
settings:
  grey_range: [0, 63]
ensembles:  # each intensity is the caption's over 127^2
  fig10_ellipses:
    model:
      <<: &dark_on_light {name: bombing, means: [20], variances: 10, ground: 50, ground_variance: 10}
      shape: ellipse
      radius: 10
      aspect: 0.5
      intensity: 0.001550003
    <<: &square {size: 127, count: 1}
  fig10_disks:
    model: {<<: *dark_on_light, shape: disk, radius: 7, intensity: 0.001550003}
    <<: *square
  fig10_specks:
    model: {<<: *dark_on_light, shape: disk, radius: 1, intensity: 0.002480005, means: [13], ground: 53}
    <<: *square
  fig10_rectangles:
    model:
      name: bombing
      shape: rectangle
      radius: 15
      aspect: 0.4666667
      intensity: 0.001860004
      means: [20]
      variances: 25
      ground: 40
      ground_variance: 25
    <<: *square
  fig10_squares:
    model: {<<: *dark_on_light, shape: square, radius: 7, intensity: 0.001860004}
    <<: *square
  fig10_segments:
    model: {<<: *dark_on_light, shape: rectangle, radius: 10, aspect: 0.1, intensity: 0.001860004}
    <<: *square
show:
  fig10_ellipses: 1
  fig10_disks: 1
  fig10_specks: 1
  fig10_rectangles: 1
  fig10_squares: 1
  fig10_segments: 1
