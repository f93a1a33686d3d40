log:
  width: '%env(WIDTH)%'
  channels: [web]
  prefix: 'never '
