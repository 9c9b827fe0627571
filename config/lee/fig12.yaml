title: Co-occurrence in dead leaves
caption: >
  Contours of the joint log density of the sum u and difference v of two pixels x apart in a row
  (left), and of the nearest mixture of the form of Eq. 32 (right).
settings:
  lags: [2, 16, 128]
  levels: [-9, -7, -5, -3, -1]
  limit: 6
measure: {generic: [bivariate]}
claims:
  lee.fig12.fits:
    where: Fig. 12
    quantity: share of the pixels' mutual information that Eq. 32 explains at x = {}
    printed: {"2": "> 0.9", "16": "> 0.9", "128": "> 0.9"}
    note: The paper calls the agreement very good; 0.9 is our reading of that.
