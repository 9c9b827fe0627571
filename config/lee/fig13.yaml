title: Co-occurrence in natural images
caption: >
  As Fig. 12, for natural images (left) and their nearest mixture (centre). On the right are dead
  leaves at the measured distance whose λ is closest. The straight outer edges lie where a pixel
  reaches the brightest values of the data.
settings:
  lags: [2, 16, 128]
  levels: [-9, -7, -5, -3, -1]
  limit: 6
measure:
  natural: [bivariate]
  generic: [bivariate]
claims:
  lee.fig13.fits:
    where: Fig. 13
    quantity: share of the pixels' mutual information that Eq. 32 explains at x = {}
    printed: {"2": "> 0.8", "16": "> 0.8", "128": "> 0.8"}
    note: The paper calls the fit good; 0.8 is our reading of that.
