services:
  app: { resource: . }

throttle: { attempts: 1 }
