parameters:
  env(LOG_LEVEL): info
  env(TRUSTED_PROXIES): ''

web:
  log_level: '%env(LOG_LEVEL)%'
  trusted_proxies: '%env(csv:TRUSTED_PROXIES)%'
