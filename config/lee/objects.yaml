title: Objects that people outlined
caption: >
  Pairs of pixels in a row, in log luminance, sorted by people's outlines, with 95% intervals. Several
  people outlined each photograph. Objects are the segments of the middle one by number of segments,
  and parts are those of the finest. Displaced outlines are moved by half the frame. (a) The
  correlation is 1 less the mean square difference over that of such pixels at any distance.
  (d) Connected regions, beside the visible regions of dead leaves; slopes are fitted in the grey band.
  The photographs are JPEG files and not calibrated.
settings:
  compared: [2, 128]  # as in Fig. 14
  fractions: [4, 64]  # sizes are fitted from 1/64 to 1/4 of the frame
  cubic_slope: -0.9  # of 3,000 maps of cubic_leaves; it would be -1 without a frame
ensembles:
  flat_leaves:  # about as many to a frame as people outline
    model: {name: dead_leaves, r_min: 24, supersample: 1}
    camera: {blur: 0.6, noise: 0.05}
    size: [321, 481]
    count: 100
    quick: {count: 10}
  leaves_with_parts:
    model: {name: nested_leaves, r_min: 40, supersample: 1, labelled_level: 2, gain_spread: 0, plain: 0}
    size: [321, 481]
    count: 20
    quick: {count: 4}
  cubic_leaves:  # a quarter of the photographs' side, where the least radius would be 4 pixels
    model: &leaves {name: dead_leaves, r_min: 1, r_max: 512, supersample: 1, grey: uniform}
    <<: &frame {size: [80, 120], count: 300, quick: {count: 40}}
  square_law_leaves: {model: {<<: *leaves, exponent: 2}, <<: *frame}
  quartic_leaves: {model: {<<: *leaves, exponent: 4}, <<: *frame}
measure:
  outlined: [object_pairs, pairs_displaced, pairs_displaced_parts, pairs_in_light, region_sizes]
  flat_leaves: [object_pairs]
  leaves_with_parts: [object_pairs]
  cubic_leaves: [region_sizes]
  square_law_leaves: [region_sizes]
  quartic_leaves: [region_sizes]
claims:
  lee.objects.independent:
    where: Sec. 3.5.2
    quantity: correlation of pixels on different objects over that of all pixels, at x = {}
    printed: {"16": "< 0.5", "64": "< 0.5"}
    note: >
      The paper calls independence a reasonable first approximation. The bound is half way between
      independent objects, 0, and outlines that follow nothing, 1. Of the paper's distances, 2 is
      within the blur of an edge, and at 128 too little correlation is left to divide by.
  lee.objects.sum_and_difference:
    where: Sec. 3.6
    quantity: correlation of |sum| and |difference| of two pixels on one object, at x = {}
    printed: {"2": within 0.2, "16": within 0.2, "128": within 0.2}
    note: >
      Signs are dropped, as the paper makes its data symmetric. The bound is about half way between
      flat leaves in log light, 0, and in light, 0.45. This is one sign of independence and no proof,
      and a Gaussian field has it too.
  lee.objects.widens:
    where: Sec. 3.5.2
    quantity: root-mean-square difference on one object at x = 128 over that at x = 2
    printed: "> 1.4"
    note: >
      The bound is half way between flat leaves, 1, and leaves with parts, 1.8. This rules out flat
      objects only: any correlated field within them widens too.
  lee.objects.jumps:
    where: Sec. 3.5.2
    quantity: root-mean-square difference across parts of an object over that within a part, at x = {}
    printed: {"2": "> 1.3"}
    note: >
      Shading or texture that ignores the parts gives 1. The bound is half way from there to leaves
      with parts, 1.6.
  lee.objects.parts_alike:
    where: Sec. 3.5.2
    quantity: root-mean-square difference across parts of an object over that across objects, at x = {}
    printed: {"16": "< 1"}
    kind: ours
    note: It would be 1 if parts were independent objects that one person had joined at random.
  lee.objects.sizes:
    where: Sec. 2.2
    quantity: "slope of the log count of regions on log area, less that of the cubic law: {}"
    printed: {middle_person: within 0.42, finest_person: within 0.42}
    kind: ours
    note: >
      The paper derives the law for its model, and does not claim it of real objects. The bound is
      half way from leaves with radii as r^-3 to those with r^-2.
    cause: People outline about equally many regions in each octave of area, as r^-2 would give.
