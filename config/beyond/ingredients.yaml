title: What each ingredient of nested leaves adds
caption: >-
  The score of beyond/statistics after one change, with no new fit: other keys could make up for part
  of a loss, and without parts they make up for most of it. That refitted mark is the rise from the nested to
  the flat leaves of beyond/unseen, from their stored sums. The grey defaults have no crescents and no shading, so those are added. Each variant has
  only 24 images, from the same random numbers as the whole model, and the difference in each statistic is added to
  that of the larger ensemble. Bars are 95% intervals of the rise, from the model's samples.
table: true
settings:
  images: 24
  changes:
    no_parts: {levels: 1}
    no_inherited_contrast: {gain_spread: 0, part_gain_spread: 0, roughness_spread: 0, plain: 0}
    no_inherited_direction: {stretch: 1}
    no_plain_objects: {plain: 0}
    no_twigs: {twigs: 0}
    no_blur: {blur: 0}
    no_defocus: {far: 0}
    no_saturation: {saturation: 0}
    no_noise: {noise: 0}
    with_crescents: {concavity: 0.4}
    with_shading: {shading: 1}
  quick: {images: 3}
measure: {natural: [crops], nested: [crops]}
claims:
  beyond.ingredients:
    where: Lee et al., Secs. 3.5.2 and 4
    quantity: rise of the score with {}
    printed: {no_parts: "> 0", no_inherited_contrast: "> 0", no_inherited_direction: "> 0"}
    kind: ours
    note: >-
      The other keys are not fitted again, so this shows what the defaults use, and not what photographs
      need. beyond.unseen.parts tests that for parts.
