title: Brownian surface
caption: >
  A Brownian surface, as heights and in relief. The mean squared difference of two heights is
  proportional to their distance. The paper takes its picture from Mandelbrot and gives no
  parameters; this is the ordinary surface, with H = 1/2.
ensembles:
  brownian_shown: {model: {name: brownian}, size: 384, count: 1, quick: {size: 128}}
  brownian: {model: {name: brownian}, size: 64, count: 400, quick: {count: 40}}
measure:
  brownian: [variogram]
show:
  brownian_shown: 1
claims:
  schachter.fig1.variogram_slope:
    where: Fig. 1
    quantity: log-log slope of the variogram of a Brownian surface
    printed: theory
    kind: ours
    note: 2H, by the definition of the surface. The paper gives no number.
