title: Haar responses of natural images
caption: >
  Contours of the joint log density of pairs of Haar responses, in units of the standard deviation
  σ of the first. Cousins share a 2 x 2 block, and brothers lie in adjacent blocks. The scale is
  N = 2, as in the paper's text. The cusps that it finds in (b) show only at the N = 1 of its caption, which
  lee/haar_shapes draws.
settings:
  levels: [-11, -9.5, -8, -6.5, -5, -3.5]
  limit: 10.5  # in units of σ
measure:
  natural: [haar]
  white_noise: [haar]
  gaussian_one_length: [haar]
  gaussian: [haar]
  scale_mixture: [haar]
claims:
  lee.fig8.not_elliptic:
    where: Fig. 8
    quantity: "log of kurtosis along the axes over that along the diagonals: {}"
    printed: {hv: "!= 0", hd: "!= 0", hh: "!= 0", vv: "!= 0"}
    note: >
      It is 0 for every law with elliptic contours. The pairs are those of panels a to d. Corners
      on the axes and on a diagonal, as in panel c, can cancel. No control can clearly fail a test of this
      form, so the verdict rests on lee.haar.departure.
