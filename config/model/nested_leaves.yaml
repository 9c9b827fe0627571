# The fitted values, for grey and for colour, are in shared/nested_fitted.yaml.
_target_: leafmosaic.models.nested.model.NestedLeaves
_theory_: leafmosaic.theory.nested_leaves.predict
_sweep_: [contrast, derivative, haar, variogram, same_label]
levels: 5  # objects, and four levels of parts
r_min: null  # of objects, as disks of equal area; here and below null takes the fitted value
r_max: 2048
exponent: 3  # an object's radius has density r^-exponent; that of a part has r^-3
part_radii: [128, 32, 8, 2, 0.7]  # each level's lie between two of these; a last from under 1 is grain
aspect: 0.5  # short over long axis, before any stretch
cover: null  # layers of parts that fall on a leaf; they leave exp(-cover) of it bare
twigs: null  # layers of long thin parts, in front of the others; grain has none
twig_aspect: 0.04
concavity: null  # the share of its width that a part loses to a bite, which leaves a crescent
stretch: null  # an object stretches its parts along its direction, by 1 to so many times
upright: null  # from -1 to 1: draws objects' directions to the level or to the upright
axial: null  # draws them to both
object_step: null  # standard deviation of an object's log-light; in colour, of its shading only
steps: null  # the same for the step from parent to part, at each level
skew: null  # of steps: bright ones are rarer and larger if it is positive
gain_spread: null  # standard deviation of ln gain; an object's gain multiplies all steps within it
part_gain_spread: null  # the same for the further gain that each part hands on
roughness_spread: null  # the same for an object's ratio of gains from one level to the next
plain: null  # the share of objects with almost no texture, such as sky
sky: null  # what plain objects add to their log-light
shading: null  # a ramp of log-light across each leaf, from centre to rim, over the size of its step
colours: null  # RGB in place of grey: builtin, a photograph, or a folder or list with one for each image
tint: null  # a part's change of hue, over the size of its step and the spread of hues in `colours`
supersample: 2  # subpixels along a pixel's side
camera: true  # false gives plain block means, with no blur, defocus, saturation or noise
blur: null  # standard deviation of the lens's Gaussian blur of light, in pixels
defocus: null  # that of the further blur of far objects
hue_blur: null  # that of a blur of colour alone, as in JPEG files
far: 0.3  # the share of the picture that is far
saturation: null  # light levels off at one over this, where the typical light is 1
noise: null  # standard deviation of white noise, the same in all channels
labelled_level: 3  # the level that the map of parts shows; objects are level 1
