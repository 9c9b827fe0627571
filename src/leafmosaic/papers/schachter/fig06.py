"""Square cells grown from a lattice."""

from typing import ClassVar

from leafmosaic.papers.schachter.lattice_growth import LatticeGrowth


class SquareGrowth(LatticeGrowth):
    lattice: ClassVar[str] = "checkerboard"
    claim: ClassVar[str] = "schachter.fig6.contacts"
