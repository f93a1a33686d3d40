parameters:
  env(WIDTH): 120
  env(GREETING): hello
  env(PAIR): 'a=1'
  env_processor(pair): crate::pair
  place: main

services:
  app: { resource: ../src }
  crate::Name: ['%place%']

audit: { channel: '%place%-audit' }

when@prod:
  log: { prefix: 'never ' }
