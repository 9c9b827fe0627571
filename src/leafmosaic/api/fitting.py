"""Models fitted to a user's data."""

from typing import Any

from leafmosaic.api.arguments import Encoding, Random, as_config, seed_of
from leafmosaic.inference.textures.results import TextureFit
from leafmosaic.io.intake import Images, Intake


def fit_texture(
    images: Images, *, encoding: Encoding = "auto", rng: Random = None, **settings: Any
) -> TextureFit:
    """Rank the models on samples of one texture, and test whether the leading ones fit.

    `images` is as for `measure_images`. `rng` draws the samples that the texture is compared with,
    and `settings` replace those of config/fit.yaml.
    """
    from leafmosaic.inference.textures.selection import rank_models
    from leafmosaic.inference.textures.settings import SMALLEST_SIDE, FitSettings

    checked, seed = FitSettings.with_defaults(as_config(settings)), seed_of(rng)
    return rank_models(Intake(images, encoding, SMALLEST_SIDE), checked, seed)
