when@dev:
  profiler:
    max_profiles: 50
    toolbar: [request, time, events, services, user]
