"""Works out one item's numbers, and judges its claims."""

from pathlib import Path
from typing import Any

from leafmosaic._shared.parameters import from_spec
from leafmosaic.io import stored
from leafmosaic.papers import claims
from leafmosaic.pipeline.steps.gather import gather


def run(spec: dict[str, Any], outputs: list[Path]) -> None:
    result = from_spec(spec["item"]).fit(
        {name: gather(data) for name, data in spec["data"].items()}
    )
    findings = result.pop("findings", {})
    result["claims"] = {
        key: claims.judge(key, claim, findings[key], spec["changes"])
        for key, claim in claims.expand(spec["claims"]).items()
        if key in findings
    }
    stored.save(outputs[0], result)
