imports: [mial.yaml]
services:
  app: { resource: src }
