"""Hexagonal cells grown from a lattice."""

from leafmosaic.papers.schachter.lattice_growth import LatticeGrowth


class HexagonalGrowth(LatticeGrowth):
    lattice = "hexagonal"
    claim = "schachter.fig7.contacts"
