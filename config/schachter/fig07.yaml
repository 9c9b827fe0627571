title: Hexagonal growth process
caption: >
  Circles grow from the points of a triangular lattice until each touches six others. The points of
  contact then lengthen into the sides of hexagons.
settings:
  span: 4.5  # the width of a panel, in distances between nuclei
claims:
  schachter.fig7.contacts:
    where: Sec. 3.3b
    quantity: points of contact of a circle on the triangular lattice
    printed: "6"
    exact: true
    kind: identity
