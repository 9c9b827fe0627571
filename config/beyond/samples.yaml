title: Samples of nested leaves
caption: >-
  Leaves filled with smaller leaves, which inherit light, contrast and direction, seen through a
  camera. (a) The grey defaults, fitted to van Hateren's images, on one scale about each mean. (b) The
  colour defaults, with the built-in law of colours. (c) The one with most objects, and the maps that
  come with it; near is bright.
ensembles:
  nested_grey: {model: {name: nested_leaves}, size: 256, count: 4}
  nested_colour: {model: {name: nested_leaves, colours: builtin}, size: 256, count: 4}
show: {nested_grey: 4, nested_colour: 4}
