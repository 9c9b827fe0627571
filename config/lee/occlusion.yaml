title: The peak that transparent leaves lack (Sec. 3.6 and note 6)
caption: >
  The paper's clue to occlusion is a singularity of the derivative D at 0. (a) Dead leaves and natural
  images have a pointed peak, and transparent leaves a round one. (b) Sparser transparent leaves have both
  heavier tails and a higher peak, so each set of images is compared with those of its own kurtosis. They
  have the dead leaves' sizes and grey law. Most batches of two or three photographs lie near that line,
  and a few far above it. (c) Transparent leaves with a coarser cut-off have a peak only at the scales next
  to it, so N = 8 is judged. Bars are 95% intervals, and the colours are the same in all panels.
settings:
  scale: 8
  widths: [0.05, 0.4]
ensembles:
  transparent_leaves: {model: {name: additive, depth: 2}, size: 256, count: 60, quick: {count: 10}}
measure:
  natural: [derivative, contrast]
  generic: [derivative]
  leaf_photographs: [derivative]
  transparent_leaves: [derivative]
  additive_sparse: [derivative]
  scale_mixture: [derivative]
  gaussian: [derivative]
claims:
  lee.occlusion.peak:
    where: Sec. 3.6 and note 6
    quantity: "log of the peak of D at N=8 over that of transparent leaves with the same kurtosis: {}"
    printed: {natural: "> 0.15", model: "> 0.15", transparent: theory}
    kind: {transparent: ours, others: words}
    note: >
      The disks that we compare with give 0. The bound is the most that we have seen from transparent leaves
      of other shapes and grey laws: uniform greys, half a leaf deep, come near it.
  lee.occlusion.batches:
    where: Note 6
    quantity: "the same for each batch of images, on average: {}"
    printed: {natural: "> 0.15", model: "> 0.15"}
    note: One nearly flat image can rule the pooled histogram and its interval, in dead leaves too. Here it cannot.
