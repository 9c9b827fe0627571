title: The statistics that nested leaves are fitted to
caption: >-
  Each mark is one statistic of crops of 256 x 256 less their means; the table names them. The families
  are the spread and the shape of D at N = 1 to 16; differences 8 to 128 pixels apart; the law of a pixel;
  the covariance of ln |D|; joint moments of Haar responses; and the contrast and direction of patches. The
  score is the root mean square of the marks. The band is two errors, and the panels' scales differ. Nested leaves
  were fitted to the 48 stored images, and flat leaves to half of them, so beyond/unseen is the fair contest. The
  flat leaves' sums are stored.
table: true
ensembles:
  nested: {model: {name: nested_leaves}, size: 256, count: 200, quick: {count: 20}}
  few_leaves: {model: {name: dead_leaves}, size: 256, count: 40, quick: {count: 5}}
measure: {natural: [crops], nested: [crops], few_leaves: [crops], gaussian: [crops]}
claims:
  beyond.statistics.score:
    where: Lee et al., Sec. 4
    quantity: root-mean-square difference of nested leaves from natural images, in standard errors
    printed: "< 1.5"
    kind: ours
    note: >-
      This counts in no conclusion: the defaults were fitted to the stored 48 images, and the controls to
      nothing. beyond.unseen.parts and beyond.unseen.alike replace it. The score includes the model's own
      sampling noise, and the interval is from that alone: the images' errors are the unit.
