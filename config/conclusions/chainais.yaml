chainais.prescribed:
  where: Secs. 1 and 2.1.1
  statement: >-
    A cascade's exponents tau(q) and its spectrum can be prescribed, with many laws, and powers of it
    scale too.
  parts:
    exponents with many laws: [chainais.eq8.agreement.tau2, chainais.eq8.agreement.tau3]
    the spectrum: [chainais.fig1.spectrum_exact]
    powers of a cascade: [chainais.eq8.agreement.tau3_of_the_root]
  figure: chainais/exponents
  corrected: The paper omits a normalisation, so the control measure is divided by pi/4. As printed, every exponent is 21% short.
  note: The spectrum is judged against its exact value for our finite range of scales.
  meaning:
    holds: >-
      On average over the laws, the exponents are within a tenth of Eq. 8, at the orders that an image
      can show.
chainais.dimensions:
  where: Title, abstract and Sec. 4
  statement: Cascades keep their scaling laws in N dimensions.
  parts:
    a power law on a line: [chainais.nd.steady.signal]
    its exponents on a line: [chainais.nd.tau2.signal, chainais.nd.tau3.signal]
    a power law in a volume: [chainais.nd.volumes.steady]
    its exponents in a volume: [chainais.nd.volumes.tau2, chainais.nd.volumes.tau3]
  figure: chainais/dimensions
  corrected: In a volume the control measure is divided by pi/6. As printed, every exponent is 48% short.
  note: >-
    Tested with one law. The line's boxes and range of scales were chosen after small boxes had been seen to
    fall short of the limit (chainais.nd.tau2_small_boxes). The spectra (chainais.nd.spectrum) do not count, as the
    paper has a formula for the plane only.
  meaning:
    holds: In both, box averages follow power laws whose exponents are within a tenth of Eq. 8.
chainais.geometry:
  where: Secs. 1 and 2.1
  statement: A kernel gives a cascade a geometry, such as anisotropy, and the cascade still scales.
  parts:
    anisotropy: [chainais.fig2.geometry.anisotropic]
    scaling: [chainais.fig2.tau2_exact.anisotropic]
  figure: chainais/fig02
  corrected: The control measure is divided by the area of the kernel, which is pi/4 for a disk.
  note: Both rows are judged against exact values for our finite range of scales.
  meaning:
    holds: With an ellipse for its kernel, a cascade has the anisotropy and the tau(2) that theory gives.
chainais.natural:
  where: Abstract and Sec. 3
  statement: Natural images have the properties of cascades that Sec. 3 lists.
  parts:
    power laws of light: [chainais.shared.steady.box_averages, chainais.shared.steady.light]
    non-Gaussian on blocks of 4 to 16 pixels: [chainais.shared.non_gaussian]
    the covariance of ln I: [chainais.shared.steady.log_light]
    the covariance of increments: [chainais.shared.steady.increments]
    the collapse of block means: [chainais.shared.collapse]
  true_in: [sparse_cascade, transparent_leaves]
  false_in: [gaussian_field]
  figure: chainais/natural
  corrected: >-
    The paper gives the covariance of I a power law. That is true of the mean product E I(x) I(x + d), which is
    judged, and false of the covariance about the mean, even in a cascade.
  note: >-
    The paper says that cascades share most of the usual properties, and not that they alone do. Each control lacks
    the property of its row. Light whose logarithm is a 1/f² Gaussian field scales as a cascade with a normal law does,
    so it is a control only for being non-Gaussian. The ranges and the controls were chosen with the photographs' curves known.
  meaning:
    holds: >-
      From 4 to 64 pixels the photographs follow each law within a factor of about two in its slope, and from 8
      the increments do. Below that the increments'
      covariance falls faster than a logarithm, as a sparse cascade's does.
chainais.no_occlusion:
  where: Sec. 3
  statement: A cascade captures the main statistics of natural images, although it has no occlusion.
  parts:
    their scaling: [chainais.unseen.scaling, chainais.unseen.kurtosis_kept]
    their pooled non-Gaussian histograms: [chainais.unseen.histogram.*]
    the long tails of single images: [chainais.unseen.own_kurtosis]
  true_in: [sparse_cascade, transparent_leaves]
  false_in: [gaussian_field]
  figure: chainais/unseen
  note: >-
    The paper has "no ambition to generate realistic pictures", and does not say that no other model would do. So a
    Gaussian scale mixture, which also scales and has long tails, is shown and is no control. That was decided with its
    nearness to the photographs known.
  meaning:
    undecided: >-
      A cascade with a tenth of the paper's pulses, fitted to half of the photographs through a camera, has the
      scaling and the coarse pooled histograms of the other half. But part of the photographs' kurtosis of 9 comes
      from their unequal contrast. Within one it is about 6, between this cascade and a Gaussian field. Nothing counts against the paper.
