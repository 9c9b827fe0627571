"""Puts a test to controls, which lack the property that it is to show, and to true worlds.

config/lee/fig09.yaml defines the usual controls. An item lists those that it needs under `measure`.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from leafmosaic._shared.estimate import Estimate
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble

GAUSSIAN = ("white_noise", "gaussian_one_length", "gaussian")
ONE_SCALE = ("white_noise", "gaussian_one_length", "one_scale_mosaic")
ADDITIVE = ("additive_sparse", "additive_dense")
NO_OBJECTS = (*GAUSSIAN, "scale_mixture")
ALL = (*NO_OBJECTS, "one_scale_mosaic", *ADDITIVE)
LEAVES = ("leaf_photographs",)
"""The world in which Lee is right: dead leaves in the frame of a photograph, less their means."""

Test = Callable[[Ensemble], Estimate]


def on_controls(test: Test, data: Data, controls: Iterable[str]) -> dict[str, Estimate]:
    """What `test` gives for each control."""
    return {name: test(data[name]) for name in controls}


def controlled(
    test: Test, data: Data, subject: str, controls: Iterable[str], true_worlds: Iterable[str] = ()
) -> Finding:
    """What `test` finds for the ensemble `subject`, for each control and for each true world."""
    return Finding(
        test(data[subject]),
        controls=on_controls(test, data, controls),
        true_worlds=on_controls(test, data, true_worlds),
        samples=data[subject].count if data[subject].model is None else None,
    )


def by_member(finding: Finding, family: str, members: Iterable[object]) -> dict[str, Finding]:
    """A finding whose estimates are vectors, as one for each row FAMILY.MEMBER."""

    def part(whole: Finding, k: int) -> Finding:
        controls, worlds = (
            {
                name: part(own, k) if isinstance(own, Finding) else own[k]
                for name, own in each.items()
            }
            for each in (whole.controls, whole.true_worlds)
        )
        estimate = whole.estimate and whole.estimate[k]
        return replace(whole, estimate=estimate, controls=controls, true_worlds=worlds)

    return {f"{family}.{member}": part(finding, k) for k, member in enumerate(members)}
