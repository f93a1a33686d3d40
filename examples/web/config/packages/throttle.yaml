throttle:
  attempts: 10
  window: 1h
  store: '%setting(throttle.store)%'
  redis_url: '%setting(throttle.redis_url)%'
  when_down: '%setting(throttle.when_down)%'
