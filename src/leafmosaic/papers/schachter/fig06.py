"""Square cells grown from a lattice."""

from leafmosaic.papers.schachter.lattice_growth import LatticeGrowth


class SquareGrowth(LatticeGrowth):
    lattice = "checkerboard"
    claim = "schachter.fig6.contacts"
