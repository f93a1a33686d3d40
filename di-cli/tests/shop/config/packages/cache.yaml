cache:
  entries: 500
  password: open-sesame

when@prod:
  cache: { entries: 50000 }
