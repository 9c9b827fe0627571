title: Categories and their frequencies
caption: >
  The share of each category among the labelled pixels, beside the paper's. Categories that the
  label maps at hand do not tell apart share a row.
settings:
  printed: &printed
    sky: "10.87"
    vegetation: "37.62"
    road_marking: "0.20"
    road: "36.98"
    road_border: "6.59"
    building: "3.91"
    bounding_object: "2.27"
    road_sign: "0.11"
    telegraph_pole: "0.28"
    shadow: "0.53"
    car: "0.64"
measure: {labelled: [class_counts]}
table: true
claims:  # no `samples`: the stored scenes are among the paper's, so the two are not independent
  lee.table1:
    where: Table 1
    quantity: "per cent of pixels: {}"
    printed: *printed
    cause: >
      These are not the paper's 214 label maps. The stored set has 104 of its scenes, reduced
      eight times, with seven labels.
