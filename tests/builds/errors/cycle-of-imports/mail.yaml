imports:
  - services.yaml
