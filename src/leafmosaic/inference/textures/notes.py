"""What a reader of a ranking must know: what was kept exact, and what the images cannot tell."""

from collections.abc import Iterator, Sequence

from leafmosaic.inference.textures.candidate import Candidate
from leafmosaic.inference.textures.texture import Texture


def notes(texture: Texture, ranked: Sequence[Candidate]) -> Iterator[str]:
    """`ranked` holds the best form of each shipped model, in order."""
    if exact := texture.pieces.exact:
        *first, last = (f"{value:g}" for value in exact.values)
        kind = "are binary, with the" if len(first) == 1 else "hold only the"
        yield (
            f"The images {kind} levels {', '.join(first)} and {last}, so the models keep those "
            "exactly, with no noise and no blur"
        )
    if texture.is_white:
        yield "The images show no shapes: any are smaller than a pixel, or larger than the images"
        return
    if texture.is_coarse(ranked[0].fit.camera.width if ranked else 1):
        yield (
            "The pixels are too coarse to tell the models well apart, as the correlation length is "
            f"only {texture.length:.1f} pixels. A wrong model may fit too, and a blur would go "
            "unnoticed. Images of a higher resolution would help"
        )
    fitting = [candidate for candidate in ranked if candidate.fits]
    if fitting and fitting[0].estimator.is_sparse:
        yield (
            "The shapes are too large for these images to tell the models apart or to fix their "
            "size, as only a few edges show. A wrong model may fit too. More or larger images "
            "would help"
        )
    if any(candidate.twin for candidate in fitting):
        yield (
            "Bright bombs on a dark ground and dark bombs on a bright one both fit, so the "
            "intervals of bombing span both"
        )
