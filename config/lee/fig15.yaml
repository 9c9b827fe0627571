title: Why leaves need a largest and a smallest size
caption: >
  An image is constant if the front leaf, of all that overlap the screen, covers it (a). Eq. 45
  gives the chance of that (b), which tends to 1 as r_max grows, but only as fast as log r_max
  does. Meanwhile small leaves lose their share of the area (c). As r_min shrinks instead, they take
  all of it (d). Points, with 95% intervals, count front leaves drawn alone, and whole dead leaves
  images whose circular screen shows one leaf.
ensembles:
  front_1e2:
    model: {name: first_leaves, r_min: 8, r_max: 1.0e+2}
    <<: &leaves {size: 32, count: 20, quick: {model: {leaves: 1000}}}
  front_1e3: {model: {name: first_leaves, r_min: 8, r_max: 1.0e+3}, <<: *leaves}
  front_1e5: {model: {name: first_leaves, r_min: 8, r_max: 1.0e+5}, <<: *leaves}
  front_1e9: {model: {name: first_leaves, r_min: 8, r_max: 1.0e+9}, <<: *leaves}
  images_1e4:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 8, r_max: 1.0e+4}
    <<: &images {size: 32, count: 1500, quick: {count: 100}}
  images_1e7:
    model: {name: dead_leaves, grey: laplace, supersample: 1, r_min: 8, r_max: 1.0e+7}
    <<: *images
measure:
  front_1e2: [front_leaf]
  front_1e3: [front_leaf, tenth_of_1e3]
  front_1e5: [front_leaf, tenth_of_1e5]
  front_1e9: [front_leaf, tenth_of_1e9]
  images_1e4: [filled_screen]
  images_1e7: [filled_screen]
claims:
  lee.eq45:
    where: Eq. 45
    quantity: "probability that the screen is constant (source and r_max: {})"
    printed:
      front_1e2: theory
      front_1e3: theory
      front_1e5: theory
      front_1e9: theory
      images_1e4: theory
      images_1e7: theory
  lee.eq49.rises:
    where: Eq. 49
    quantity: rise in that probability between the two largest r_max
    printed: "> 0"
    kind: identity
    note: The limit of 1 is approached as 1 - c / log r_max.
  lee.eq37:
    where: Eq. 37
    quantity: "share of the area under small leaves (source and r_max: {})"
    printed: {front_1e2: theory, front_1e5: theory}
    note: &corrected Against the corrected Eq. 37, p(r) = 1 / (r ln(r_max/r_min)).
  lee.sec2_3.r_min:
    where: Sec. 2.3
    quantity: "share of the area under leaves below r_max / 10, which tends to 1 as r_min / r_max falls ({})"
    printed: {front_1e3: theory, front_1e5: theory, front_1e9: theory}
    note: *corrected
