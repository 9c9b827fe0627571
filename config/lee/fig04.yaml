title: Labelled images
caption: >
  Where the classes lie in the frame, over all the label maps: (a) each one's share of the pixels by
  height, and (b) the commonest in each cell of a grid. A default run draws this from stored counts,
  which hold no picture. If data.labelled is set, its first two images and their label maps are
  shown above, as in the paper.
measure: {labelled: [class_places]}
show: {labelled: 2}
