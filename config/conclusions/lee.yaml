lee.only_occlusion:
  where: Abstract, Sec. 3.6 and note 6
  statement: Gaussian and scale-invariant additive models fail where dead leaves succeed.
  parts:
    natural derivatives have heavy tails, which Gaussian models lack: [lee.fig5.concave.natural]
    their peak is sharper than transparent leaves can give: [lee.occlusion.*.natural]
    dead leaves have the tails: [lee.fig5.concave.model]
    dead leaves have the peak: [lee.occlusion.*.model]
  figure: lee/occlusion
  true_in: [dead_leaves]
  false_in: [transparent_leaves, gaussian_field]
  note: >
    What the paper denies to additive models is the singularity at 0. It concedes that sparse ones give some of
    the Haar contours, so those do not count.
  meaning:
    undecided: >
      Gaussian models do fail. Pooled, as in the paper, the photographs' peak lies nearer to that of dead leaves
      than to that of transparent ones. Batch by batch it lies about half way. A few photographs with smooth
      regions carry it, so 48 are too few to decide.
lee.opaque_peak:
  where: Secs. 3.2.2 and 3.6, and note 6
  statement: Opaque leaves give the derivative a peak at 0 that transparent disks with the same kurtosis and greys lack.
  claims: [lee.occlusion.*.model]
  figure: lee/occlusion
  note: This is the half of the headline that needs no photographs. It is judged at N = 8.
lee.natural_tails:
  where: Secs. 1 and 3.2.1
  statement: Pooled over images, natural derivatives have heavy, concave tails, also after averaging over blocks.
  parts:
    at N = 2: [lee.fig5.concave.natural]
    at N = 8: [lee.fig5.coarse_tails.natural]
  figure: lee/fig05
  true_in: [dead_leaves, transparent_leaves]
  false_in: [gaussian_field]
  meaning:
    holds: >
      The paper pools its images too. Their unequal contrast gives part of the kurtosis: within one photograph
      it is about 6, that of straight tails (see chainais/unseen).
lee.natural_derivative:
  where: Secs. 3.2.1 and 3.6
  statement: Natural derivatives follow a generalised Laplace law, with a cusp and concave tails.
  parts:
    the law fits: [lee.fig5.laplace_like.natural]
    the tails are concave: [lee.fig5.concave.natural]
    the peak is a cusp: [lee.occlusion.*.natural]
  figure: lee/fig05
  true_in: [dead_leaves]
  false_in: [transparent_leaves, gaussian_field]
  note: The law fits transparent leaves nearly as well, although their peak is round. So the cusp has its own test.
  meaning:
    undecided: The law fits, with about the paper's alpha. The cusp is likely, but a few photographs carry it.
lee.natural_scaling:
  where: Sec. 3.2.1
  statement: Natural images are nearly scale invariant, in the spread of the derivative and in its heavy tails.
  parts:
    the spread: [lee.fig5.spread_scales]
    the tails: [lee.fig5.coarse_tails.natural]
  figure: lee/fig05
  true_in: [dead_leaves, transparent_leaves]
  false_in: [gaussian_field]
  meaning:
    undecided: >
      The heavy tails last at coarser scales. The spread still grows from N = 2 to 8, by about as much as the
      paper allows its model. Blur accounts for most of that: see lee.fig5.blur.
lee.natural_haar:
  where: Secs. 3.3 and 3.6
  statement: Pairs of natural Haar responses do not have the elliptic contours of Gaussian scale mixtures.
  claims: [lee.haar.departure]
  figure: lee/fig08
  true_in: [dead_leaves]
  false_in: [gaussian_field]
  note: >
    Only cousins test it. Brothers lie apart, where a scale mixture's gain differs and its contours
    are not elliptic either, as the paper's note 2 says.
lee.haar_cusps:
  where: Sec. 3.3, Fig. 8b
  statement: The natural contours of cH and cD have cusps where cH = ±cD.
  readings:
    at scale 1, as in the caption: [lee.haar.cusps.natural.scale_1]
    at scale 2, as in the text: [lee.haar.cusps.natural.scale_2]
  figure: lee/haar_shapes
  true_in: [dead_leaves]
  false_in: [gaussian_field]
  meaning:
    undecided: >
      At scale 1 the photographs have a ridge, but so has a Gaussian field with coarse grey levels, and these
      files have few levels. At scale 2 the ridge is faint. Our photographs show no town, and the paper's did.
lee.haar_against_smooth:
  where: Sec. 1
  statement: Haar filters give less elliptic contours than smooth filters do.
  claims: [lee.haar.over_smooth]
  figure: lee/haar_shapes
  true_in: [dead_leaves]
  false_in: [gaussian_field]
  note: The paper offers it as an impression.
lee.long_range:
  where: Secs. 3.4 and 3.6
  statement: At long range the difference function of natural images has a linear term, which dead leaves lack.
  parts:
    natural images have it: [lee.eq28.long_range.natural]
    dead leaves lack it: [lee.eq28.long_range.model]
  figure: lee/fig10
  true_in: [brownian_surface]
  false_in: [dead_leaves, gaussian_field]
  meaning:
    undecided: The photographs lie between the paper's two curves. Each has only a few regions of that size.
lee.agreement:
  where: Abstract, and Secs. 3.6 and 4
  statement: Dead leaves agree with natural images in numbers, and not only in kind.
  parts:
    the shape of the derivative: [lee.alike.alpha]
    its peak: [lee.occlusion.*.natural]
    its scaling: [lee.alike.scaling]
    the covariance at short range: [lee.alike.covariance]
    near pairs of pixels, at equal lambda: [lee.alike.pairs.2]
    distant pairs: [lee.alike.pairs.16, lee.alike.pairs.128]
  figure: lee/summary
  true_in: [dead_leaves]
  false_in: [transparent_leaves, gaussian_field]
  note: >
    Sec. 3.6 concedes the details of the Haar contours, the long range and the value of lambda, and the law of a
    single pixel is free. So those do not count.
  meaning:
    undecided: No number is shown to differ by more than the paper allows, but 48 photographs cannot show that all lie within that.
