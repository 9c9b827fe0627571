name: quick  # selects the `quick` keys in the figures' files
generic_count: 40
sweep_count: 20
