services:
  app: { resource: . }

profiler: { max_profiles: 8, max_html: 200 }
