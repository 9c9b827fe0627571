chainais.prescribed:
  where: Secs. 1 and 2.1.1
  statement: >-
    A cascade's exponents tau(q) and its spectrum can be prescribed, with many laws, and powers of it
    scale too.
  claims: [chainais.eq8.agreement.*, chainais.fig1.spectrum_exact]
  figure: chainais/exponents
  note: >-
    The control measure is divided by pi/4; as printed, every exponent is 21% short. The spectrum is
    judged against its exact value for our finite range of scales.
  reading:
    holds: >-
      On average over the laws, the exponents are within a tenth of Eq. 8, at the orders that an image
      can show.
chainais.dimensions:
  where: Title, abstract and Sec. 4
  statement: Cascades keep their scaling laws in N dimensions.
  claims: [chainais.nd.tau2.*, chainais.nd.tau3.*, chainais.nd.steady.*]
  figure: chainais/dimensions
  note: >-
    Tested on a line and in a volume, with one law. In a volume the control measure is divided by pi/6;
    as printed, every exponent is 48% short. Two choices followed a first run. The line's boxes and
    range of scales were made larger, as small boxes fall short of the limit (chainais.nd.tau2_small_boxes). And the spectra
    (chainais.nd.spectrum), for which the paper has a formula in the plane only, were left out.
  reading:
    holds: In both, box averages follow power laws whose exponents are within a tenth of Eq. 8.
chainais.geometry:
  where: Secs. 1 and 2.1
  statement: A kernel gives a cascade a geometry, such as anisotropy, and the cascade still scales.
  claims: [chainais.fig2.geometry.anisotropic, chainais.fig2.tau2_exact.anisotropic]
  figure: chainais/fig02
  note: Both rows are judged against exact values for our finite range of scales.
chainais.natural:
  where: Abstract and Sec. 3
  statement: Natural images have the scaling properties of cascades.
  natural: true
  claims:
    - chainais.sec1.non_gaussian
    - chainais.sec3.spectrum
    - chainais.sec3.gradient
    - chainais.*.natural_images
    - chainais.fitted.agreement.*
  figure: chainais/fitted
  note: >-
    The rows are the properties that Sec. 3 lists, and the predictions of a cascade that is fitted to the
    images. Light whose logarithm is a 1/f² Gaussian field scales as a cascade with a normal law does, so
    that control passes every test of scaling alone. Only a logarithm that is far from Gaussian at every
    scale tells the images from it.
  reading:
    partly: >-
      The photographs scale, and are far from Gaussian at every scale, as a cascade with a tenth of the
      paper's pulses is. That cascade fails on the covariance of increments.
chainais.no_occlusion:
  where: Sec. 3
  statement: A cascade captures the main statistics of natural images, although it has no occlusion.
  natural: true
  claims: [chainais.fitted.blurred.distance.*]
  figure: chainais/fitted
  note: >-
    The cascade is fitted, and blurred as the photographs are. It passes a row if its histogram is nearer
    to that of all the photographs than a typical one of them is. The blur was added after the cascade
    had been seen to fail without it (chainais.fitted.distance).
  reading:
    undecided: >-
      The cascade is about as near to the photographs as one of them is, but a Gaussian scale mixture,
      which has neither pulses nor occlusion, is nearer.
