name: paper
generic_count: 1000  # Lee's database of dead leaves
sweep_count: 100  # images at each point of a sweep
