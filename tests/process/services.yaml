services:
  app: { resource: src }
