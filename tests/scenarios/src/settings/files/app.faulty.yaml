mail:
  port: 0
  hots: staging
database_url: [hunter2]
