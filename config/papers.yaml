lee:
  short: Lee et al.
  title: Occlusion models for natural images
  citation: A. B. Lee, D. Mumford and J. Huang, International Journal of Computer Vision, 2001
schachter:
  short: Schachter and Ahuja
  title: Random pattern generation processes
  citation: B. Schachter and N. Ahuja, Computer Graphics and Image Processing, 1979
ahuja:
  short: Ahuja and Rosenfeld
  title: Mosaic models for textures
  citation: N. Ahuja and A. Rosenfeld, IEEE Transactions on Pattern Analysis and Machine Intelligence, 1981
chainais:
  short: Chainais
  title: Multi-dimensional infinitely divisible cascades to model the statistics of natural images
  citation: P. Chainais, IEEE International Conference on Image Processing, 2005
beyond:
  short: Beyond the papers
  title: Leaves with parts
  citation: Our answer to the open problem of Lee, Mumford and Huang
