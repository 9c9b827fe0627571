"""Hexagonal cells grown from a lattice."""

from typing import ClassVar

from leafmosaic.papers.schachter.lattice_growth import LatticeGrowth


class HexagonalGrowth(LatticeGrowth):
    lattice: ClassVar[str] = "hexagonal"
    claim: ClassVar[str] = "schachter.fig7.contacts"
