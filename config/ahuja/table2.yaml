label: Table II
title: Components, area and perimeter of square bombing
caption: >-
  Upright 5 x 5 squares on a 200 x 200 image, with centres outside it too. The paper states neither
  the size nor its definitions; these reproduce its observed columns. Components are 8-connected,
  and the perimeter counts background pixels with a covered 8-neighbour. The predicted count is the
  Euler number, components less holes, which serves only while holes are rare. The lower panels
  show how far the printed values lie from our observed ones.
table: true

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

measure:
  table2_n0_1: [components]
  table2_n0_5: [components]
  table2_n1_0: [components]
  table2_n1_5: [components]
  table2_n2_0: [components]
  table2_n2_5: [components]
  table2_n3_0: [components]
  table2_n4_0: [components]

claims:
  ahuja.table2.components.predicted:
    where: Table II
    quantity: predicted components in a 200 x 200 image, {}
    printed:
      {n0.1: "125.6", n0.5: "200.7", n1.0: "38.8", n1.5: "4.3"}
    cause:
      n0.1: >-
        The paper's formula is in another paper. The printed value is near the plane's Euler number,
        124.6, which leaves out the components that the image's border cuts.
      others: >-
        Ours is the Euler number, components less holes, and the paper's formula is in another paper.
        The Euler number stops counting components once holes are common: it is 5% short at n = 0.5
        and negative from n = 0.9.
  ahuja.table2.components.observed:
    where: Table II
    quantity: observed components in a 200 x 200 image, {}
    printed:
      {n0.1: "129.2", n0.5: "205.6", n1.0: "38.0", n1.5: "3.0"}
    samples: 5
    note: &five The printed values are multiples of 0.2, so they are taken as means of five.
    cause: >-
      The cause is unknown. At n = 1 and 1.5 many components are fragments cut off by the image's
      border, of which the paper says nothing. Joining opposite borders gives the printed count at
      n = 1.5, but too few at n = 0.5 and 1.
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
      n4.0: A misprint or a fault of the scan, by the look of it. 39276.2 would agree.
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
