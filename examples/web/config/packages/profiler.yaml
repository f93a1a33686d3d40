when@dev:
  profiler: { max_profiles: 50 }
