parameters:
  place: prod
