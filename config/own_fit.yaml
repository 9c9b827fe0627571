# How `fit` searches for the keys of your own model. In Python, fit_texture takes search={KEY: VALUE}.
side: 768  # of a larger image, only the middle is compared; the model is drawn at the full size
survey_images: 32  # spread over the whole ranges to find a start: so many for each key, and once more
starts: 2  # if the model is rejected, the search begins again elsewhere, up to so many times in all
rounds: 7  # Gauss-Newton steps at most
least_rounds: 3  # and at least, however small they become
averaged: 1  # the last so many of `rounds` are averaged
round_images: 48  # new images in each round, and four more for each term of its regression
check_images: 200  # new images behind the test and the intervals
probe_images: 16  # new images at each point where an end of an interval is looked for
least_error: 0.0015  # no feature is trusted further; they are logarithms and ratios
prior: 0  # standard errors that it costs to move a key across its range from the start
damping: 1  # the same for one round's step
