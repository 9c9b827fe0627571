natural: null  # a folder of van Hateren files; null takes the stored summaries
labelled: null  # the Sowerby .mat file, a folder, or {images, labels, classes}; null as above
outlined: null  # a folder of photographs and their segmentations, as in BSDS500; null as above
textures: null  # a folder of images; null takes scikit-image's brick, grass and gravel
photographs: null  # a folder of colour photographs for beyond/denoising; null skips its colour half
