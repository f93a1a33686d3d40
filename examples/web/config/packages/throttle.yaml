parameters:
  env(THROTTLE_STORE): memory
  env(THROTTLE_WHEN_DOWN): refuse

throttle:
  attempts: 10
  window: 1h
  store: '%env(THROTTLE_STORE)%'
  when_down: '%env(THROTTLE_WHEN_DOWN)%'
