"""Transition matrices, the Markov property and the width of patches."""

from dataclasses import replace

import numpy as np

from leafmosaic._shared.arrays import Array, Sums
from leafmosaic._shared.parameters import Count
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Ensemble, Item, Result
from leafmosaic.papers.schachter.structures import CHAINS, distances, lag_index, plain_structures
from leafmosaic.plot import cells, style
from leafmosaic.statistics import transitions
from leafmosaic.theory import transects
from leafmosaic.theory.cells import CELLS
from leafmosaic.theory.mosaics import same_cell

_LINES = "poisson_line"
_MATRICES = ("poisson_line", "voronoi", "hexagonal")
_PEAKED = ("voronoi", "hexagonal")
"""Structures whose cells have a typical width, far from an exponential law."""
_SHADES = ("#332288", "#999933", "#882255")
"""For a mosaic's colours, unlike those that stand for the structures."""


def _curves(ensemble: Ensemble) -> Result:
    """Patches are those of the last colour."""
    batches, model = ensemble["transitions"], ensemble.model
    structure, shares = CELLS[model.structure], model.shares
    d, lags, last = distances(batches.statistic), batches.statistic.lags, len(shares) - 1
    memory = {"lags": lags, "measured": transitions.memory(batches)}
    if model.structure != "johnson_mehl":  # its cells are not convex
        triples = transects.triple_chances(
            shares, same_cell(model, d[1:]), same_cell(model, 2 * d[1:])
        )
        memory |= {"distances": d[1:], "theory": transects.memory_of(triples)}
    stays = transects.transition_matrix(shares, same_cell(model, 1))[last, last]
    return {
        "shares": shares,
        "lags": lags,
        "distances": d,
        "matrices": transitions.matrices(batches),
        "theory": transects.transition_matrix(shares, same_cell(model, d)),
        "memory": memory,
        "survival": transitions.run_survival(batches)[last],
        "geometric": stays ** np.arange(batches.statistic.longest),
        "widths": transitions.patch_widths(batches)[: last + 1]
        * (1 / structure.chord(getattr(model, structure.key))),
    }


class Transitions(Item):
    lag: Count
    long_run: Count
    short_run: Count

    def fit(self, data: Data) -> Result:
        ensembles = plain_structures(data)
        curves = {name: _curves(ensemble) for name, ensemble in ensembles.items()}
        k, tests = lag_index(ensembles[_LINES]["transitions"].statistic, self.lag), {}
        for name, own in curves.items():
            shares, last = own["shares"], len(own["shares"]) - 1
            matrix = transects.transition_matrix(shares, same_cell(ensembles[name].model, self.lag))
            tests[name] = self._chain(ensembles[name], own, k) | {
                "stay": Finding(own["matrices"][k, last, last], matrix[last, last]),
                "change": Finding(own["matrices"][k, last, 0], matrix[last, 0]),
                "patch_width": Finding(own["widths"][last], 1 / (1 - shares[last])),
            }
        found = {f"{key}.{name}": one for name in tests for key, one in tests[name].items()}
        true = self._chain(data[CHAINS], _curves(data[CHAINS]), k)
        for key, one in tests[_LINES].items():
            rivals = _PEAKED if key == "short_patches" else tests
            others = {name: tests[name][key] for name in rivals if name != _LINES}
            worlds = {CHAINS: true[key]} if key in true else {}
            found[key] = found[f"{key}.{_LINES}"] = replace(
                one, controls=others, true_worlds=worlds
            )
        lines, hexagons = ({name: tests[name]["memory"]} for name in (_LINES, "hexagonal"))
        for name in tests.keys() - {_LINES}:
            found[f"memory.{name}"] = memory = replace(tests[name]["memory"], controls=lines)
            found[f"remembers.{name}"] = replace(memory, true_worlds=hexagons)
        findings = {f"schachter.transitions.{key}": finding for key, finding in found.items()}
        return {"curves": curves, "findings": findings}

    def _chain(self, ensemble: Ensemble, curves: Result, k: int) -> dict[str, Finding]:
        """The properties that the paper gives the Poisson line mosaic's Markov chain."""
        batches = ensemble["transitions"]

        def imbalance(sums: Sums) -> float:
            pairs = sums["pairs"][k]
            return (pairs[0, 1] - pairs[1, 0]) / pairs.sum()

        def lumped_memory(sums: Sums) -> Array:
            groups = np.eye(2)[(np.arange(batches.statistic.colours) > 0).astype(int)]
            lumped = np.einsum("ijk,ia,jb,kc->abc", sums["triples"][k], groups, groups, groups)
            return transects.memory_of(lumped)

        def survival(width: int) -> Finding:
            n = min(width, batches.statistic.longest) - 1
            return Finding(curves["survival"][n], curves["geometric"][n])

        return {
            "memory": Finding(curves["memory"]["measured"][k]),
            "reversible": Finding(batches.estimate(imbalance)),
            "lumpable": Finding(batches.estimate(lumped_memory)),
            "long_patches": survival(self.long_run),
            "short_patches": survival(self.short_run),
        }

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 3, width=3.5, height=3.1)
        curves, (memory, survival, widths) = result["curves"], axes[3:]
        for panel, letter, name in zip(axes, "abc", _MATRICES, strict=False):
            _plot_matrix(panel, curves[name], f"({letter}) Transition matrix: {CELLS[name].title}")
        for k, (name, own) in enumerate(curves.items()):
            cells.compare(memory, own["memory"], k, CELLS[name].title)
            lengths, shown = np.arange(len(own["geometric"])) + 1, slice(None, None, 3)
            cells.compare(survival, {"lags": lengths[shown], "measured": own["survival"][shown]}, k)
            cells.compare(
                widths, {"lags": own["shares"] + (k - 3) * 0.004, "measured": own["widths"]}, k
            )
        memory.set(title="(d) Only Poisson lines have no memory", xlabel="spacing $d$ (pixels)")
        memory.set_ylabel("P(stay | stayed) − P(stay | changed)")
        line = curves["poisson_line"]
        survival.plot(lengths, line["geometric"], color="C0", label="exponential (Poisson line)")
        survival.set(title=f"(e) Patches of the colour with $p$ = {line['shares'][-1]:.2g}")
        survival.set(yscale="log", xlabel="width (pixels)", ylabel="share at least so wide")
        p = np.linspace(0, min(line["shares"].max() + 0.08, 0.99))
        widths.plot(p, 1 / (1 - p), color="0.5", lw=0.9, label="$1 / (1 - p)$")
        widths.set(title="(f) Mean patch width", xlabel="probability $p$ of the colour")
        widths.set_ylabel("patch width / cell width")
        for panel in (survival, widths):
            panel.legend()
        figure.legend(*memory.get_legend_handles_labels(), loc="outside right lower")
        return figure


def _plot_matrix(axes: style.Axes, curves: Result, title: str) -> None:
    colours = range(len(curves["shares"]))
    for j in colours:
        shade, marker = _SHADES[j % len(_SHADES)], style.MARKERS[j % len(style.MARKERS)]
        label = f"$j$ = {j + 1}, $p_j$ = {curves['shares'][j]:.2g}"
        for i in colours:
            measured, shown = curves["matrices"][:, i, j], label if i == j else ""
            style.points(axes, curves["lags"], measured, color=shade, fmt=marker, label=shown)
            axes.plot(curves["distances"], curves["theory"][:, i, j], color=shade, lw=0.9)
    axes.set(title=title, xlabel=cells.DISTANCE, ylabel="chance of colour $j$ after colour $i$")
    axes.legend(title="falling: $i = j$; rising: $i \\neq j$", title_fontsize=8)
