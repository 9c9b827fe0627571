_target_: leafmosaic.models.cascade.Cascade
_theory_: leafmosaic.theory.cascade.predict
_theory_note_: A cascade's theory is the limit of Eq. 8, of which finite scales and samples fall short.
_sweep_: [derivative, variogram, spectrum, boxes, covariance, collapse]
inner: 1  # the smallest and largest diameters: Chainais's l and L
outer: 256
law: log_normal  # log_poisson, log_normal, uniform or pareto multipliers; normal, gamma or stable
kernel: cylinder  # cylinder, square, smooth or anisotropic
tau2: -0.16  # tau(2), from which the law's parameter is solved
parameter: null  # the law's parameter; if set, tau2 is not used
density: 1  # pulses over a point for each factor e of diameters; the paper has 1
dimensions: 2  # 1, 2 or 3
aspect: 0.25  # of the anisotropic kernel
angle: 30  # of its long axis, in degrees from x towards y
splits: []  # diameters at which the cascade is cut into subcascades
part: null  # which subcascade, from 0 for the finest; null gives their product
log_contrast: false  # true gives ln Q less its expectation, in place of Q
mean: null  # of the samples, in your units; null is 1, or 0 with log_contrast
dry: 0  # the share of pixels that are 0: those where Q is least, as below a radar's threshold
