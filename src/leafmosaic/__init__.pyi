# The public names, for lazy_loader and for type checkers. lazy_loader needs relative imports.

from ._shared.errors import InputError as InputError
from ._shared.estimate import Estimate as Estimate
from ._shared.resources import SNAKEFILE as SNAKEFILE
from ._shared.versions import __version__ as __version__
from .api.dataset import Dataset as Dataset
from .api.fitting import fit_nested as fit_nested
from .api.fitting import fit_texture as fit_texture
from .api.measuring import measure_images as measure_images
from .api.measuring import measure_labels as measure_labels
from .api.measuring import measure_points as measure_points
from .api.measuring import measure_signals as measure_signals
from .api.measuring import measure_volumes as measure_volumes
from .api.measuring import read_image as read_image
from .api.sampling import predict as predict
from .api.sampling import sample as sample
from .api.sampling import sample_geometry as sample_geometry
from .models.base import Sampler as Sampler
from .models.outlines.scene import Scene as Scene
from .models.pieces.base import Grid as Grid
from .models.pieces.base import Painter as Painter
from .models.pieces.base import Piece as Piece
from .statistics.base import ImageStatistic as ImageStatistic
from .statistics.base import Statistic as Statistic
from .statistics.reports import Axis as Axis
from .statistics.reports import Curve as Curve
from .statistics.reports import Quantity as Quantity
