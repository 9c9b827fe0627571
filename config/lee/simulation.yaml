title: Front to back equals back to front (Eq. 7)
caption: >
  Leaves laid from the front until the screen is covered have the same law as leaves that have long
  been falling on each other. Stopping the fall as soon as the screen is covered gives another law,
  as the last leaf tends to be a large one. Screens of 32 pixels, radii from 8 to 10,000, and 95%
  intervals.
ensembles:
  back_to_front: {model: {name: back_to_front}, size: 32, count: 1000, quick: {count: 100}}
  stopped_when_covered:
    model: {name: back_to_front, stop_when_covered: true}
    size: 32
    count: 300
    quick: {count: 100}
measure:
  images_1e4: &statistics [near_label, filled_screen]
  back_to_front: *statistics
  stopped_when_covered: *statistics
claims:
  lee.eq7.p_same:
    where: Eq. 7
    quantity: mean P_same over three distances, back to front less front to back
    printed: "0"
    exact: true
    kind: formula
  lee.eq7.constant:
    where: Eq. 7
    quantity: probability that the screen is constant, back to front less front to back
    printed: "0"
    exact: true
    kind: formula
