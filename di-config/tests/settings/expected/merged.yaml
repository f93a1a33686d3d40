attempts: 2           # the flags
window: 1h            # default
dsn: 'a: b'           # app.yaml:1:6
log_level: info       # default
storage:
  disk: /var          # app.yaml:3:18
pool:
  size: 4             # default
  idle_share: 0.5     # default
  protocol: '1.10'    # default
cache:
  enabled: true       # local.yaml:2:8
  ttl: 60             # default
hosts:
  - a                 # app.yaml:2:9
  - b                 # local.yaml:1:9
rules:
  login:
    limit: 3          # APP__RULES__LOGIN__LIMIT
    is_strict: false  # default
retries: ~            # default
