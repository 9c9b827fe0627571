title: Labelled images
caption: >
  The first two images of the labelled data, and their label maps. Stored summaries hold no
  pixels, so this figure is drawn only when data.labelled is set.
show: {labelled: 2}
