"""What Figs. 11 to 14 share: numbers and panels of the bivariate mixture of Eq. 32."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from leafmosaic.arrays import Array, Sums
from leafmosaic.errors import InputError
from leafmosaic.estimate import Estimate
from leafmosaic.fit import bivariate
from leafmosaic.fit.batches import Batches
from leafmosaic.fit.bivariate import Mixture
from leafmosaic.papers.claims import Finding
from leafmosaic.plot.densities import Curve, contours
from leafmosaic.theory.dead_leaves import p_same

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LAWS = {
    "q": ("(b) q: different objects", "a"),
    "g": ("(c) g: difference on one object", "v = b − a"),
    "h": ("(d) h: mean on one object", "u / 2 = (a + b) / 2"),
}
_LOWEST = -11


def places(batches: Batches, lags: Sequence[int]) -> list[int]:
    measured = batches.statistic.lags
    if not set(lags) <= set(measured):
        raise InputError(f"measure.bivariate.lags must hold {list(lags)} for Figs. 11 to 14")
    return [measured.index(lag) for lag in lags]


def continuous(model: Any, distances: Sequence[int] | Array) -> Array:
    """P_same(x) of the model before it is cut into pixels."""
    return p_same(distances, model.radii(), model.outline)


def _steps(law: Array) -> Array:
    return np.arange(len(law)) - len(law) // 2


def functions(batches: Batches, reference: int) -> dict[str, Any]:
    """The fit at every lag: lambda, the laws' log densities, and how alike the laws are.

    "h_q" is the area shared by h and q, and "q", "g" and "h" the area that each law shares with
    itself at the lag `reference`. "growth" is std(g) over std(g) at that lag.
    """
    (index,), width = places(batches, [reference]), batches.statistic.width

    def numbers(fits: list[Mixture], _: Sums) -> list[Array]:
        laws = {name: np.array([fit.laws()[name] for fit in fits]) for name in _LAWS}
        spread = np.sqrt(laws["g"] @ _steps(laws["g"][0]) ** 2)
        return [
            np.array([fit.same for fit in fits]),
            spread / spread[index],
            np.minimum(laws["h"], laws["q"]).sum(axis=1),
            *(np.minimum(law, law[index]).sum(axis=1) for law in laws.values()),
        ]

    lags = batches.statistic.lags
    fits = bivariate.mixtures(batches)
    estimate = bivariate.estimate(batches, dict(enumerate(fits)), numbers)
    curves: dict[str, dict[str, Curve]] = {name: {} for name in _LAWS}
    for lag, fit in zip(lags, fits, strict=True):
        for name, law in fit.laws().items():
            density = np.log(law / width)
            y = np.where(density > _LOWEST, density, np.nan)
            curves[name][f"x = {lag}"] = {"x": _steps(law) * width, "y": y}
    found = {key: estimate[k] for k, key in enumerate(["lambda", "growth", "h_q", *_LAWS])}
    return found | {"lags": list(lags), "curves": curves}


def draw_laws(row: Sequence["Axes"], curves: dict[str, dict[str, Curve]]) -> None:
    import matplotlib

    for axes, (name, (title, xlabel)) in zip(row, _LAWS.items(), strict=True):
        colours = matplotlib.colormaps["viridis"](np.linspace(0, 0.9, len(curves[name])))
        for (label, curve), colour in zip(curves[name].items(), colours, strict=True):
            axes.plot(curve["x"], curve["y"], color=colour, label=label, linewidth=1)
        axes.set(title=title, xlabel=xlabel, ylabel="log probability density", ylim=(_LOWEST, 2.5))
    row[1].legend(loc="upper right")


def against_theory(
    batches: Batches, model: Any, compared: Sequence[int], prefix: str, steady: str
) -> tuple[dict[str, Any], int]:
    """The `functions` with P_same and their findings, and the place of the far compared lag.

    `steady` names the laws that the paper says depend little on the lag.
    """
    fitted = functions(batches, compared[0])
    lags, far = fitted["lags"], places(batches, compared)[1]
    excess = fitted["lambda"] - continuous(model, lags)
    findings = {f"{prefix}.steady.{name}": Finding(fitted[name][far]) for name in steady}
    for k, lag in enumerate(lags):
        findings[f"{prefix}.above_p_same.{lag}"] = Finding(excess[k])
        findings[f"{prefix}.h_like_q.{lag}"] = Finding(fitted["h_q"][k])
    x = np.geomspace(lags[0], lags[-1], 50)
    return fitted | {"x": x, "p_same": continuous(model, x), "findings": findings}, far


def draw_theory(axes: "Axes", result: dict[str, Any]) -> None:
    """Finish the panel of lambda with the curve ("x", "p_same")."""
    axes.plot(result["x"], result["p_same"], color="k", label="$P_{same}$, continuous model")
    axes.set_xscale("log", base=2)
    axes.set(title="(a) Same object", xlabel="distance x (pixels)", ylabel="λ(x)", ylim=(0, 1.05))
    axes.legend(loc="lower left")


def mesh(probabilities: Array, width: float) -> Curve:
    """The log density of (u, v). A cell of the grid of (a, b) has the area 2 width^2 there.

    Where u and v differ in parity there is no cell, and the two beside it along u are averaged.
    """
    a, side = _steps(probabilities)[:, None], 2 * len(probabilities) - 1
    density = np.zeros((side, side))
    density[a.T - a + side // 2, a + a.T + side // 2] = probabilities / 2 / width**2
    density[:, 1:-1] += (density[:, :-2] + density[:, 2:]) / 2
    axis = _steps(density) * width
    return {"x": axis, "y": axis, "z": np.log(np.maximum(density, 1e-6)).astype(np.float32)}


def comparison(batches: Batches, lags: Sequence[int]) -> tuple[list[dict[str, Any]], Estimate]:
    """At each lag the "data" and "fit" meshes and "lambda"; and how much the fits explain."""
    indices, width = places(batches, lags), batches.statistic.width
    fits = dict(zip(indices, bivariate.mixtures(batches, indices), strict=True))

    def explained(refits: list[Mixture], sums: Sums) -> list[float]:
        joints = (bivariate.joint(sums["counts"][k]) for k in fits)
        return list(map(bivariate.explained, joints, refits))

    rows = [
        {
            "lag": batches.statistic.lags[k],
            "lambda": fit.same,
            "data": mesh(bivariate.joint(batches.total["counts"][k]), width),
            "fit": mesh(fit.joint(), width),
        }
        for k, fit in fits.items()
    ]
    return rows, bivariate.estimate(batches, fits, explained)


def draw_mesh(
    axes: "Axes", density: Curve, title: str, levels: Sequence[float], limit: float
) -> None:
    contours(axes, density, levels, limit, title=title, xlabel="sum u", ylabel="difference v")
    axes.set_ylim(-0.7 * limit, 0.7 * limit)
