from leafmosaic._shared.resources import RESOURCES
from leafmosaic.io import stored
from leafmosaic.io.datasets import summaries
from leafmosaic.pipeline.real_data import SUMMARISED


def test_the_summaries_are_small_and_credited():
    assert sum(path.stat().st_size for path in RESOURCES.rglob("*") if path.is_file()) < 3.5e6
    for dataset in SUMMARISED:
        manifest = stored.read_json(summaries.manifest_path(dataset))
        assert manifest["about"]["credit"] and manifest["sha256"]
        files = summaries.manifest_path(dataset).parent.glob("*.npz")
        assert {path.stem for path in files} == set(manifest["statistics"])
