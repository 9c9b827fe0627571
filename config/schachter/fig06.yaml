title: Square growth process
caption: >
  Circles grow from the points of a square lattice until each touches four others. The points of
  contact then lengthen into the sides of squares.
settings:
  span: 4.5  # the width of a panel, in distances between nuclei
claims:
  schachter.fig6.contacts:
    where: Sec. 3.3b
    quantity: points of contact of a circle on the square lattice
    printed: "4"
    exact: true
    kind: identity
