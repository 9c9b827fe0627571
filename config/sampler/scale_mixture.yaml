_target_: leafmosaic.models.scale_mixture.ScaleMixture
exponent: 2  # the Gaussian field's power spectrum falls as 1/f^exponent
spread: 0.58  # of the log of the gain; the kurtosis, 3 exp(4 spread^2), is that of Lee's alpha = 0.68
length: 16  # the log of the gain has the correlation exp(-(d/length)^2)
