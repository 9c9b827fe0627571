shape: disk  # segment, ellipse, disk, rectangle or square
radius: 7  # half the long axis or side
radius_max: null  # makes the size random, from radius up to this
exponent: 0  # a random radius has density r^-exponent
aspect: 0.5  # short over long side of an ellipse or rectangle
thickness: 1  # of a segment of the smallest radius
orientation: isotropic  # upright, or degrees from x towards y: one angle or a list to choose from
orientation_weights: null  # of the angles in that list; null makes them equally likely
orientation_spread: 0  # standard deviation in degrees about the chosen angle
intensity: null  # centres per square pixel; if set, coverage is not used
coverage: 0.5  # expected fraction that is covered
