title: Dead leaves and the Gaussian model
caption: >
  Two models that are both nearly scale invariant. The dead leaves (a) are the first five images
  of the generic ensemble. They have objects and borders, and little clutter where a huge leaf lies
  near the front. Gaussian fields (b), whose power spectrum falls as 1/f², have no objects. Each row
  has one grey scale.
ensembles:
  gaussian_sample: {model: {name: gaussian}, size: 256, count: 5}
show: {generic: 5, gaussian_sample: 5}
