title: A compound Poisson cascade
caption: >-
  (a) Pulses by position in the plane and by diameter: Q(x, y) is the product of the multipliers
  in the cone above the point, which are those whose disks cover it. (b) A cascade with tau(2) = -0.16, at a screen's gamma of 2.2.
  (c) The density of its horizontal gradient, and a Gaussian of equal variance.
  (d) Its power spectrum, with the slope over two decades. The
  paper gives neither the multipliers' law nor the scales; ours are log-normal, and 1 to 256 pixels.
settings:
  cone_depth: 16  # outer over inner diameter in (a)
ensembles:
  cascade:
    model: {name: cascade}
    size: 1024
    count: 60
    quick: {size: 512, count: 6}
measure:
  cascade: [cascade_boxes, light_spectrum, gradient]
  white_noise: &controls [light_spectrum, gradient]
  gaussian_one_length: *controls
  one_scale_mosaic: *controls
  gaussian: [gradient]
show: {cascade: 1}
claims:
  chainais.fig1.tau2:
    where: Fig. 1b
    quantity: tau(2) measured on box averages
    printed: "-0.16"
    note: Boxes of 4 to 32 pixels. The control measure is divided by pi/4.
    cause: Eq. 7 is a limit, which these boxes fall short of by 2%.
  chainais.fig1.spectrum:
    where: Fig. 1d
    quantity: "log-log slope of the power spectrum: -(2 + tau(2))"
    printed: "-1.84"
    kind: formula
    note: Over two decades, 0.004 to 0.4 cycles per pixel.
    cause: >-
      Two decades span nearly all of our scales, 1 to 256 pixels, and the spectrum bends at both
      ends: at the outer scale, and by aliasing. The next row allows for both.
  chainais.fig1.spectrum_exact:
    where: Fig. 1d
    quantity: slope of the power spectrum over two decades, against that of the exact spectrum
    printed: theory
    note: >-
      It is judged against the exact spectrum, with the finite scales, the aliasing and the window, and
      not against the paper's limit.
  chainais.fig1.spectrum_middle:
    where: Fig. 1d
    quantity: slope of the power spectrum over the middle half of the two decades
    printed: "-1.84"
    kind: identity
    note: It repeats chainais.fig1.spectrum on a part of its range.
    cause: The range of scales is finite, as the exact spectrum shows.
  chainais.fig1.gradient:
    where: Fig. 1c
    quantity: kurtosis of the gradient, which is 3 for a Gaussian
    printed: "> 3"
    note: The controls are taken for logarithms of light, and the exponential gives any of them long tails.
  chainais.eq6.mean:
    where: Eq. 6
    quantity: mean of Q
    printed: "1"
    exact: true
    kind: identity
