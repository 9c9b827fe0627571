title: Dead leaves and the Gaussian model
caption: >
  Two images that are both nearly scale invariant. The dead leaves (a) are the first of the
  generic ensemble, and have objects and borders. The Gaussian field (b), whose power spectrum
  falls as 1/f², has none.
ensembles:
  gaussian_sample: {model: {name: gaussian}, size: 256, count: 1}
show: {generic: 1, gaussian_sample: 1}
