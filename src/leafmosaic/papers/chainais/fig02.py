"""Fig. 2: cascades with other kernels."""

import numpy as np

from leafmosaic._shared.parameters import Count
from leafmosaic.inference import cascades
from leafmosaic.papers.chainais import exact, panels
from leafmosaic.papers.claims import Finding
from leafmosaic.papers.item import Data, Item, Result
from leafmosaic.plot import style
from leafmosaic.statistics import covariance, multifractal

KERNELS = ("square", "smooth", "anisotropic")


class Kernels(Item):
    shown: Count

    def fit(self, data: Data) -> Result:
        kernels, findings, anisotropy = [], {}, {}
        for name in KERNELS:
            ensemble, model = data[f"cascade_{name}"], exact.cascade(data, f"cascade_{name}")
            boxes, pairs = ensemble["cascade_boxes"], ensemble["directional_covariance"]
            steps, lags = np.array(pairs.statistic.directions), np.array(pairs.statistic.lags)
            fine = np.geomspace(lags.min(), lags.max(), 40)
            tau2 = multifractal.tau_of(boxes, 2)
            kernels.append(
                {
                    "name": model.kernel,
                    "image": ensemble.samples[0]["image"][: self.shown, : self.shown],
                    "tau2": tau2,
                    "angles": np.degrees(np.arctan2(*steps.T)),
                    "distances": np.outer(np.hypot(*steps.T), lags),
                    "covariance": pairs.estimate(covariance.by_direction),
                    "fine": np.outer(np.hypot(*steps.T), fine),
                    "exact": model.theory.log_covariance(
                        [np.outer(step, fine) for step in steps.T], model.inner, model.outer
                    ),
                }
            )
            note = ""
            if model.kernel != "smooth":
                expected = cascades.box_tau2(model, boxes.statistic)
                note = f"The exact value on these boxes is {expected:.4f}."
                exactly = exact.against_printed(model, tau2, expected)
                findings[f"chainais.fig2.tau2_exact.{name}"] = exactly
            nearest = kernels[-1]["exact"][:, 0]
            findings[f"chainais.fig2.tau2.{name}"] = exact.against_printed(model, tau2, note=note)
            findings[f"chainais.fig2.mean.{name}"] = Finding(multifractal.mean(boxes))
            anisotropy[name] = pairs.estimate(covariance.anisotropy), nearest[0] - nearest[-1]
        for name, rival in (("smooth", "anisotropic"), ("anisotropic", "smooth")):
            found, predicted = anisotropy[name]
            findings[f"chainais.fig2.geometry.{name}"] = Finding(
                found, float(predicted), controls={f"{rival}_kernel": anisotropy[rival][0]}
            )
        return {"kernels": kernels, "findings": findings}

    def plot(self, result: Result) -> style.Figure:
        figure, axes = style.panels(2, 3, width=3.3, height=3.1)
        for k, kernel in enumerate(result["kernels"]):
            tau2 = f"{float(kernel['tau2'].value):.3f}".replace("-", "−")
            title = f"({'abc'[k]}) {kernel['name']}, measured τ(2) = {tau2}"
            panels.light(axes[k], kernel["image"], title)
            below = axes[3 + k]
            for d, angle in enumerate(kernel["angles"]):
                look = {"color": f"C{d}", "fmt": style.MARKERS[d % 8], "label": f"at {angle:.0f}°"}
                style.points(below, kernel["distances"][d], kernel["covariance"][d], **look)
                below.plot(kernel["fine"][d], kernel["exact"][d], color=f"C{d}", lw=0.8)
            below.set(xscale="log", xlabel="distance (pixels)", ylabel="covariance of ln Q")
            ticks = kernel["distances"][0]
            below.set_xticks(ticks, [f"{tick:.3g}" for tick in ticks])
            below.minorticks_off()
        axes[3].legend(title="markers: simulation\nlines: theory")
        return figure
