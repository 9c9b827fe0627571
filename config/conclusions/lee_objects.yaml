lee.mixture:
  where: Secs. 3.5.2 and 3.6
  statement: >
    To a first approximation, two pixels of a natural image are a mixture of different objects, where
    they are independent, and one object, where their sum and difference are.
  parts:
    pixels on different objects are nearly independent: [lee.objects.independent.*]
    so are the sum and the difference on one object: [lee.objects.sum_and_difference.*]
  figure: lee/objects
  true_in: [outlined_flat_leaves, outlined_parts]
  false_in: [outlined_field]
  note: >
    People's outlines say which pixels share an object. The paper's own evidence, the fit of Eq. 32
    in Fig. 13, does not count, as Gaussian pairs fit it too. They pass our second part as well, so it is the
    first that tells objects from a smooth field.
  meaning:
    holds: >
      Most of the correlation of two pixels ends at an outline, though not all, and neighbours on
      either side of one are still alike. Both tests are of correlations, not of the whole law. People
      draw outlines where they see a change, so this shows that such a division exists, and not that
      occlusion made it.
lee.parts:
  where: Sec. 3.5.2
  statement: Natural objects have parts.
  parts:
    the difference on one object widens with distance: [lee.objects.widens]
    it jumps at borders within the object: [lee.objects.jumps.*]
  figure: lee/objects
  true_in: [outlined_parts]
  false_in: [outlined_flat_leaves, outlined_shaded_cells]
  note: >
    The paper's sign of parts is the widening, which smooth shading gives too. So we also ask for a
    jump where one person outlined a part of what another left whole.
  meaning:
    holds: >
      Objects are neither flat nor merely shaded. People outline where they see a jump, so this shows only
      that borders exist within objects: one level of parts, and not the paper's parts of parts. What is a part and what an object is each person's choice.
lee.object_sizes:
  where: Sec. 2.2, carried further
  statement: >
    The cubic law of sizes, which the paper derives for its model only, also describes the regions
    that people outline in photographs.
  readings:
    as the finest person outlines them: [lee.objects.sizes.finest_person]
    as the middle person does: [lee.objects.sizes.middle_person]
  figure: lee/objects
  true_in: [outlined_cubic_leaves]
  false_in: [outlined_square_law_leaves]
  note: The regions are compared with the visible regions of dead leaves in a frame of the same shape.
  meaning:
    undecided: >
      It fails for the middle person, whose regions are the objects of our other tests. The finest person's
      slope is off too, though not clearly beyond our bound. The finer their work, the nearer it comes. So the slope says as much of where people stop as of the scene, and it is no
      evidence against the paper.
lee.scene_kinds:
  where: Sec. 3.2.3
  statement: Kinds of scene differ greatly in their derivative statistics.
  parts:
    in contrast: [lee.fig6.kinds.contrast]
    in the shape of the histogram: [lee.fig6.kinds.shape]
  figure: lee/fig06
  true_in: [scenes_of_four_kinds]
  false_in: [scenes_of_one_kind]
  note: Sky and vegetation stand for the kinds. The differences in scaling are lee.scene_exponents.
  meaning:
    holds: >
      Sky is far flatter than vegetation, and its histogram far more peaked. Vegetation and man-made
      things differ much less at the scales of the stored images.
lee.scene_exponents:
  where: Sec. 3.2.3
  statement: >
    The power spectrum falls with the exponent 1.8 in vegetation, 2.3 in man-made things, 1.0 in sky
    and 1.4 in road.
  parts:
    vegetation: [lee.fig6.exponent.vegetation]
    man-made things: [lee.fig6.exponent.man_made]
    sky: [lee.fig6.exponent.sky]
    road: [lee.fig6.exponent.road]
  figure: lee/fig06
  true_in: [scenes_with_printed_spectra]
  false_in: [scenes_of_one_kind]
  meaning:
    undecided: >
      The stored scenes are reduced eight times, and keep one of the paper's three octaves. There
      vegetation agrees and the others are nearer to 2. Grain and blur, which act on the lost octaves,
      would move them that way. To decide it takes the images at their full 512 x 768 pixels.
