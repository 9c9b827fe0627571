title: Where a disk meets a fixed disk
caption: >
  A disk K meets the fixed disk K₀ if its centre falls in the shaded area α, whose radius is the
  sum of theirs. The dots are the centres of a simulated bombing, coloured by the contact test
  that checks Theorems I and II.
settings:
  radius: 20
ensembles:
  disk_centres: {model: {name: bomb_positions, radius: 10, intensity: 0.12}, size: 84, count: 1}
show: {disk_centres: 1}
