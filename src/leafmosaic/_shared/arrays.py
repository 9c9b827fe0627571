"""Names for the array types that pass between packages."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

Size = tuple[int, ...]
"""An image's extent in pixels: (rows, columns)."""

Sample = dict[str, Array]
"""One realisation: "image", with NaN where masked, and perhaps "labels" or geometry."""

Sums = dict[str, Array]
"""A measurement whose arrays merge across images by addition."""
