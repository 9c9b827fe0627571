"""The type of the settings that list contour levels."""

from typing import Annotated

from pydantic import AfterValidator, Field

Levels = Annotated[
    tuple[float, ...], Field(min_length=1), AfterValidator(lambda given: tuple(sorted(set(given))))
]
