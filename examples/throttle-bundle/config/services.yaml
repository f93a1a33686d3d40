services:
  _defaults: { autowire: true }

  crate::Policy:
    arguments: ['%throttle.attempts%', '%throttle.window%', '%throttle.when_down%']
    eager: true

  # The throttle is built on its first event. These are eager, so that a faulty setting stops the start-up instead.
  crate::MemoryStore:
    arguments: { $max_addresses: '%throttle.max_addresses%' }
    eager: true
  crate::RedisStore:
    arguments: { $url: '%throttle.redis_url%', $prefix: '%throttle.redis_prefix%', $timeout: '%throttle.redis_timeout%' }
    eager: true

  dyn crate::Store:
    # Even if nothing sends a login event, the store that isn't chosen has a user, and so is left out.
    eager: true
    select: '%throttle.store%'
    cases: { memory: '@crate::MemoryStore', redis: '@crate::RedisStore' }
