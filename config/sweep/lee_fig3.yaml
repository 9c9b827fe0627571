about: Lee's Fig. 3 by simulation, which plots eta against the two cut-offs
overrides:
  - model=dead_leaves
  - model.r_min=0.25,0.5,1
  - model.r_max=1024,2048,4096,8192
  - model.supersample=1
  - count=400
