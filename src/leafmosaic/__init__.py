"""Stochastic image models: dead leaves, random mosaics and infinitely divisible cascades.

The public interface is listed in `__init__.pyi`. Its names load on first use, so that the command
line starts quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
