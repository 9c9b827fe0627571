# Applies to every run, beside the local or cluster profile. Snakemake looks for it here.
scheduler: greedy  # the default stalls on thousands of jobs
scheduler-greedy-omit-prioritize-by-temp-and-input: true  # the rules' priorities do that
keep-going: true  # finish whatever does not depend on a failed step
nolock: true  # the workflow's own lock needs no unlocking after a crash
rerun-incomplete: true
# The usual rate. With a span of 1 s the scheduler also wakes that often for every job that has run.
max-jobs-per-timespan: 3000/30s
