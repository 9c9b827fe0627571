beyond.nested_leaves:
  where: Lee et al., Sec. 4
  statement: Leaves with parts fit unseen photographs better than flat leaves that are fitted alike.
  parts:
    they come near: [beyond.unseen.near.statistics]
    nearer on the statistics of the fit: [beyond.unseen.parts.statistics]
    nearer on their changes with scale: [beyond.unseen.parts.trends]
  figure: beyond/unseen
  true_in: [nested_leaves]
  false_in: [flat_leaves, dead_leaves]
  note: >-
    Both have the same camera, and were fitted to the same 24 of van Hateren's images, with 20 and 14 free keys.
    They are not fitted again for other images.
  meaning:
    undecided: >-
      Nested leaves are nearer on both counts, but by less than the error of 24 photographs. Once flat leaves
      have a camera, shading and a fit, they close most of the gap.
beyond.like_photographs:
  where: Lee et al., Sec. 4
  statement: On these statistics, nested leaves cannot be told from photographs.
  parts:
    on the statistics of the fit: [beyond.unseen.alike.statistics]
    on their changes with scale: [beyond.unseen.alike.trends]
  figure: beyond/unseen
  true_in: [nested_leaves]
  false_in: [flat_leaves, dead_leaves]
  note: It counts only if the same test tells fitted flat leaves from photographs.
  meaning:
    undecided: >-
      They score as other photographs do, but 24 photographs are too few for that to show much: flat leaves
      pass too, though narrowly on the changes with scale.
      The model's kurtosis falls with scale faster than the photographs', though within their error.
beyond.unfitted:
  where: Lee et al., Sec. 3.5.2
  statement: Nested leaves give the natural mixture of two pixels, to which they were not fitted.
  parts:
    4 pixels apart: [beyond.unseen.lambda.near]
    64 pixels apart: [beyond.unseen.lambda.far]
  figure: beyond/unseen
  true_in: [nested_leaves]
  false_in: [dead_leaves]
  note: Only lambda is judged, since nearly Gaussian pairs do not fix the width of g.
  meaning:
    undecided: >-
      In like crops, lambda is near the photographs' at 4 pixels. At 64 it is lower by 0.2, so the model may well
      be wrong there. But that is also the margin of error, and two halves of the model's own images differ by
      more than the bound.
