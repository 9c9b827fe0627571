title: The cusps of Fig. 8b, and Haar against smooth filters
caption: >
  The paper finds cusps where cH = ±cD (grey lines), at scale 1 by its caption and 2 by its text.
  (a to c) The contours of Fig. 8b, in units of the standard deviation σ of cH. (d, e) The responses beyond
  2σ, by their direction: a cusp is a corner at 0.5. Coarse grey levels make one at scale 1, because adjacent
  pixels are then often equal, and blur rounds the cusps of dead leaves. (f) How far the contours of cousins
  are from ellipses, with 95% intervals. The smooth filters are Haar's after a Gaussian blur of one block.
settings:
  levels: [-11, -9.5, -8, -6.5, -5, -3.5]
  limit: 10.5  # in units of σ
ensembles:
  blurred_leaves:  # with the blur that lee.fig5.blur finds in the stored photographs
    model: {name: dead_leaves}
    camera: {blur: 0.59}
    size: 256
    count: 100
    quick: {count: 8}
  rounded_field:  # grey levels as far apart as neighbours differ, as in a photograph's shadows
    model: {name: gaussian}
    camera: {step: 0.5}
    size: 256
    count: 40
    quick: {count: 8}
measure:
  natural: &all [haar, fine_haar, smooth_haar]
  leaf_photographs: *all
  gaussian: *all
  generic: [haar]
  blurred_leaves: &cusps [haar, fine_haar]
  rounded_field: *cusps
  scale_mixture: [haar, smooth_haar]
claims:
  lee.haar.departure:
    where: Secs. 3.3 and 3.6
    quantity: root-mean-square departure from elliptic contours of the two pairs of cousins, natural images
    printed: "> 0.035"
    note: The departure is that of lee.fig8.not_elliptic. The bound is half way from 0 to dead leaves.
  lee.haar.over_smooth:
    where: Sec. 1
    quantity: that departure for Haar filters less that for smooth ones, natural images
    printed: "> 0.015"
    note: >
      The paper compares with other authors' figures and names no filter, so the smooth ones are our
      choice. The bound is half way from a Gaussian field to dead leaves.
  lee.haar.cusps.natural:
    where: Sec. 3.3, Fig. 8b
    quantity: "height of the ridge of the log density along cH = ±cD, natural images at {}"
    printed: {scale_1: &ridge "> 0.1", scale_2: *ridge}
    note: &bound >
      The height is over the cubic through four directions beside it, so a smooth contour gives 0. The
      bound is about half way from there to dead leaves that are blurred as the photographs are.
    cause: These photographs show no town, and so few sharp corners. The paper's did.
  lee.haar.cusps.model:
    where: Sec. 3.3, Fig. 9b
    quantity: "height of the ridge of the log density along cH = ±cD, dead leaves at {}"
    printed: {scale_2: *ridge}
    note: *bound
