about: Lee's Fig. 3 by simulation, which gives eta and P_same against the two cut-offs
ratio: [model.r_max, model.r_min]  # adds a panel against their ratio
overrides:
  - model=dead_leaves
  - model.r_min=0.5,1,2
  - model.r_max=1024,2048,4096,8192
  - model.supersample=1  # label maps do not depend on it
  - statistics=[same_label]
  - count=1000  # fixes eta to about 0.03
