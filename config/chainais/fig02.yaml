title: Integration kernels
caption: >-
  Compound Poisson cascades with tau(2) = -0.16 and a square, a smooth and an anisotropic kernel.
  The paper does not say which kernels its (b) and (c) have. Below, the covariance of ln Q in four
  directions (points, with 95% intervals) and its exact value (lines) show each kernel's geometry.
  Pictures have the gamma of a screen, 2.2.
settings:
  shown: 384  # side of the part of each image that is drawn
ensembles:
  cascade_square:
    model: {name: cascade, kernel: square}
    size: 1024
    count: 20
    quick: &quick {size: 256, count: 6}
  cascade_smooth:
    model: {name: cascade, kernel: smooth}
    size: 1024
    count: 20
    quick: *quick
  cascade_anisotropic:
    model: {name: cascade, kernel: anisotropic}
    size: 1024
    count: 20
    quick: *quick
measure:
  cascade_square: &statistics [cascade_boxes, directional_covariance]
  cascade_smooth: *statistics
  cascade_anisotropic: *statistics
show: {cascade_square: 1, cascade_smooth: 1, cascade_anisotropic: 1}
claims:
  chainais.fig2.tau2:
    where: Fig. 2
    quantity: tau(2) measured on box averages, {} kernel
    printed: {square: "-0.16", smooth: "-0.16", anisotropic: "-0.16"}
    kind: {square: number, others: ours}
    note: The paper prints tau(2) for the square kernel; we prescribe the same for the others.
    cause: >-
      Eq. 7 holds far from both ends of the range of scales, and boxes of 4 to 32 pixels are not
      far from diameters of 1 and 256. A narrow kernel brings the outer end nearer.
  chainais.fig2.tau2_exact:
    where: Fig. 2
    quantity: tau(2) measured on box averages, {} kernel, against its exact value
    printed: {anisotropic: theory}
    note: It is judged against the value for these boxes and our finite range of scales, not against Eq. 8.
  chainais.fig2.mean:
    where: Eqs. 5 and 6
    quantity: mean of Q, {} kernel
    printed: {square: "1", smooth: "1", anisotropic: "1"}
    exact: true
    kind: identity
  chainais.fig2.geometry:
    where: Sec. 2.1
    quantity: covariance of ln Q at offset (3, 4) less that at (4, -3), {} kernel
    printed: {smooth: theory, anisotropic: theory}
    note: A round kernel gives an isotropic field, and another kernel imposes its geometry.
