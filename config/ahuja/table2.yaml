label: Table II
title: Components, area and perimeter of square bombing
caption: >-
  Upright 5 x 5 squares on a 200 x 200 image, with centres outside it too. The paper states neither
  the size nor its definitions; these reproduce its observed columns. Components are 8-connected,
  and the perimeter counts background pixels with a covered 8-neighbour. (a) The predicted count is
  the run recursion, with exact numbers of runs and with T(r) measured, as in the paper. Without
  T(r), which holds all the mergers, it is far too high. (e to g) How far the printed values lie
  from our observed ones. (d, h) The recursion with T(r) from one half of the images against the
  count in the other half, for these squares and for disks of 37 pixels.
table: true

settings:
  printed_counts: &observed {n0.1: "129.2", n0.5: "205.6", n1.0: "38.0", n1.5: "3.0"}

# The counts aim at 95% intervals of 0.5%, or 0.1 component, on each side.
ensembles:
  table2_n0_1:
    {model: {name: grid_squares, depth: 0.1}, size: 200, count: 1500, quick: {count: 60}}
  table2_n0_5:
    {model: {name: grid_squares, depth: 0.5}, size: 200, count: 800, quick: {count: 60}}
  table2_n1_0:
    {model: {name: grid_squares, depth: 1.0}, size: 200, count: 8000, quick: {count: 60}}
  table2_n1_5:
    {model: {name: grid_squares, depth: 1.5}, size: 200, count: 7000, quick: {count: 60}}
  table2_n2_0:
    {model: {name: grid_squares, depth: 2.0}, size: 200, count: 800, quick: {count: 60}}
  table2_n2_5:
    {model: {name: grid_squares, depth: 2.5}, size: 200, count: 800, quick: {count: 60}}
  table2_n3_0:
    {model: {name: grid_squares, depth: 3.0}, size: 200, count: 1200, quick: {count: 60}}
  table2_n4_0:
    {model: {name: grid_squares, depth: 4.0}, size: 200, count: 3000, quick: {count: 60}}
  # The image, and the margin around it.
  table2_field_n0_1:
    {model: {name: grid_squares, depth: 0.1}, <<: &field {size: 300, count: 160, quick: {count: 20}}}
  table2_field_n0_5: {model: {name: grid_squares, depth: 0.5}, <<: *field}
  table2_field_n1_0: {model: {name: grid_squares, depth: 1.0}, <<: *field}
  table2_field_n1_5: {model: {name: grid_squares, depth: 1.5}, <<: *field}
  table2_disks_n0_1:
    {model: {name: grid_disks, depth: 0.1}, <<: &disks {size: 200, count: 2000, quick: {count: 60}}}
  table2_disks_n0_5: {model: {name: grid_disks, depth: 0.5}, <<: *disks}
  table2_disks_n1_0: {model: {name: grid_disks, depth: 1.0}, <<: *disks}
  table2_disks_n1_5: {model: {name: grid_disks, depth: 1.5}, <<: *disks}

measure:
  table2_n0_1: [run_components]
  table2_n0_5: [run_components]
  table2_n1_0: [run_components]
  table2_n1_5: [run_components]
  table2_n2_0: [run_components]
  table2_n2_5: [run_components]
  table2_n3_0: [run_components]
  table2_n4_0: [run_components]
  table2_field_n0_1: [window_counts]
  table2_field_n0_5: [window_counts]
  table2_field_n1_0: [window_counts]
  table2_field_n1_5: [window_counts]
  table2_disks_n0_1: [run_components]
  table2_disks_n0_5: [run_components]
  table2_disks_n1_0: [run_components]
  table2_disks_n1_5: [run_components]

claims:
  ahuja.table2.components.predicted:
    where: Table II
    quantity: predicted components in a 200 x 200 image, {}
    printed:
      {n0.1: "125.6", n0.5: "200.7", n1.0: "38.8", n1.5: "4.3"}
    note: Ours is the run recursion, with exact numbers of runs and T(r) measured on our images.
    cause:
      n0.1: &confined >-
        The paper seems to leave out squares centred beyond the image. Without them the counts at
        n = 0.1 and 0.5 are 126 and 198, within about 1% of those printed. This is a candidate and no proof,
        for the printed areas do include those squares.
      n0.5: *confined
      others: >-
        Leaving out squares centred beyond the image, which fits the smaller n, only lowers the counts
        at n = 1 and 1.5 to 44 and 7.5. The rest may be noise in the paper's T(r): here the count is a
        small difference of large terms, and T(r) from five images moves it by about 4.
  ahuja.table2.components.observed:
    where: Table II
    quantity: observed components in a 200 x 200 image, {}
    printed: *observed
    samples: 5
    note: &five The printed values are multiples of 0.2, so they are taken as means of five.
    cause: >-
      Ours counts each piece that the image's border cuts off, and the paper does not say what it
      does. Of the five ways to count in ahuja.table2.convention, only one gives the printed column:
      pieces that join outside the image count once. It was found by trial, so it is a candidate
      and no proof.
  ahuja.table2.convention:
    where: Table II
    quantity: chi-square of the four observed counts, as means of five images, counted as "{}"
    printed:
      {cut: "< 9.49", joined: "< 9.49", first_pixel: "< 9.49", whole: "< 9.49",
       four_connected: "< 9.49"}
    kind: ours
    note: >-
      9.49 is the 95% point on 4 degrees of freedom. The image lies in a field 50 pixels wider on
      each side. These ways were listed after the first had failed.
    cause: The printed counts are not those of this way of counting.
  ahuja.table2.held_out:
    where: Sec. IV-B
    quantity: run recursion against a direct count of other images, gaps over counts summed over n, {}
    printed: {squares: "< 0.028", disks: "< 0.028"}
    note: >-
      The bound is the same ratio for Table II's own predicted and observed counts, which the paper
      calls "quite good". T(r) is from one half of the images, and the count from the other, at
      n = 0.1, 0.5, 1 and 1.5. The controls are the recursion with T = 1, and the Euler number. The
      true world predicts by a direct count of the first half.
    cause: &twice >-
      The recursion subtracts a merger twice where two runs of one row join the same two components.
  ahuja.table2.recursion:
    where: Sec. IV-B
    quantity: relative error of the run recursion against a direct count, {}
    printed: {n0.1: within 0.1, n0.5: within 0.1, n1.0: within 0.1, n1.5: within 0.1}
    kind: ours
    note: >-
      T(r) is measured on the images that are counted, which is nearly circular, so
      ahuja.table2.held_out replaces this. The controls are the recursion with T = 1, and the Euler
      number.
    cause: *twice
  ahuja.table2.area.predicted:
    where: Table II
    quantity: predicted area in a 200 x 200 image, {}
    printed:
      {n0.1: "3806.5", n0.5: "15738.8", n1.0: "25284.8", n1.5: "31074.8", n2.0: "34586.6",
       n2.5: "36716.6", n3.0: "38008.5", n4.0: "39267.4"}
  ahuja.table2.area.observed:
    where: Table II
    quantity: observed area in a 200 x 200 image, {}
    printed:
      {n0.1: "3939.4", n0.5: "15408.0", n1.0: "25286.0", n1.5: "31065.8", n2.0: "34688.8",
       n2.5: "36630.4", n3.0: "37934.0", n4.0: "34276.2"}
    samples: 5
    note: *five
    cause:
      n4.0: A guess is a misprint or a fault of the scan, as 39276.2 would agree.
  ahuja.table2.perimeter.predicted:
    where: Table II
    quantity: predicted perimeter in a 200 x 200 image, {}
    printed:
      {n0.1: "3183.8", n0.5: "8189.2", n1.0: "7858.0", n1.5: "5986.6", n2.0: "4206.3",
       n2.5: "2843.0", n3.0: "1880.1", n4.0: "792.9"}
    cause: >-
      The paper says that its formula for the grid is only approximate, and it misses the paper's own
      observed column by up to 14%. Ours is exact for the plane: exp(-25 lambda) - exp(-49 lambda) per
      pixel.
  ahuja.table2.perimeter.observed:
    where: Table II
    quantity: observed perimeter in a 200 x 200 image, {}
    printed:
      {n0.1: "3421.6", n0.5: "9108.6", n1.0: "9150.6", n1.5: "6798.8", n2.0: "4569.4",
       n2.5: "3052.0", n3.0: "1942.0", n4.0: "702.8"}
    samples: 5
    note: *five
  ahuja.table2.theory:
    where: Sec. IV-B
    quantity: simulated {} against its exact expectation in the image, summed over n
    printed: {area: theory, perimeter: theory, euler_number: theory}
