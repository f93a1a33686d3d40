services:
  app: { resource: ../src }
