services:
  app: { resource: . }

throttle: { attempts: 1 }
web: { log_level: 'off' }
