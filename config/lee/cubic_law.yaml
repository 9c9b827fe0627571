title: The cubic law against its neighbours (Eqs. 8 to 13)
caption: >
  Generic dead leaves with three laws of sizes (a to c). Only with the cubic law do the spread (d)
  and the shape (e) of the derivative stay nearly the same at all scales; bars are 95% intervals.
  (f) The exact scaling exponent of the continuous model, over 2 to 16 pixels. With the paper's
  cut-offs (dotted) it vanishes a little below 3, and at 3 only as they widen.
settings:
  octaves: 32
ensembles:  # the generic model but for the exponent, and with fewer subpixels
  exponent_2_5:
    model: {name: dead_leaves, exponent: 2.5, supersample: 8}
    size: 256
    count: 100
    quick: {count: 20}
  exponent_3_5:
    model: {name: dead_leaves, exponent: 3.5, supersample: 8}
    size: 256
    count: 10
    quick: {count: 4}
measure:
  generic: [derivative]
  exponent_2_5: [derivative]
  exponent_3_5: [derivative]
  gaussian: [derivative]
  one_scale_mosaic: [derivative]
show: {exponent_2_5: 1, generic: 1, exponent_3_5: 1}
claims:
  lee.eq13.spread:
    where: Eq. 13
    quantity: scaling exponent of std(D) over N=1..8, with the cubic law
    printed: within 0.1
    note: The paper calls an exponent of 0.1 close to scale invariant.
  lee.eq13.shape:
    where: Eq. 13
    quantity: alpha at N=8 less alpha at N=2, with the cubic law
    printed: within 0.05
    note: >
      The paper gives the model's alpha as 0.68 and as 0.78. The bound is half of that gap, and lies
      between a scale-invariant world and the nearest control.
  lee.eq13.limit:
    where: Eq. 13
    quantity: exact scaling exponent of the cubic law when the cut-offs are far away
    printed: within 0.025
    note: Without cut-offs a law r^-k has (3 - k) / 2. The bound is half of that for k = 2.9 and 3.1.
  lee.eq13.finite:
    where: Sec. 2.3
    quantity: exponent of the law of sizes that scales best between the model's own cut-offs
    printed: "< 3"
    kind: ours
    note: The cut-offs tilt the scaling exponent by about -eta / 2, which a flatter law makes up for.
