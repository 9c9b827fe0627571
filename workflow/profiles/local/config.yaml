executor: local
scheduler: greedy  # the default stalls on thousands of jobs
keep-going: true  # finish whatever does not depend on a failed step
