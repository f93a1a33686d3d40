services:
  app: { resource: . }
