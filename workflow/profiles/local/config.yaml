executor: local
resources:
  samples_mb: 600  # of samples on disk at once, however many cores there are
