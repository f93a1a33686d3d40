web:
  log_level: '%setting(log_level)%'
  trusted_proxies: '%setting(trusted_proxies)%'
