"""The settings of the figures that draw contours."""

from typing import Annotated

from pydantic import AfterValidator, Field

from leafmosaic._shared.parameters import Positive
from leafmosaic.papers.item import Item


class ContouredItem(Item):
    levels: Annotated[
        tuple[float, ...], Field(min_length=1), AfterValidator(lambda own: tuple(sorted(set(own))))
    ]
    limit: Positive
