title: Hexagonal and triangular tessellations
caption: >
  Joining the growth centres of adjacent hexagons gives the equilateral triangular tessellation.
settings:
  span: 5.5  # the width of the diagram, in distances between centres
