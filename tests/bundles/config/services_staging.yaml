parameters:
  place: staging
