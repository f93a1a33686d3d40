## A shop's settings.

## How often to try -- at most.
## A whole number from 1 to 1000.
attempts: 10

## A duration with a unit, such as `500ms`, `30s` or `1h 30m`.
window: 1h

## Required. Text. Not empty.
## Example: 'postgres://localhost/shop'
# dsn: ~

## One of `debug`, `info`, `only_errors`.
## - debug: Everything.
log_level: info

## One of `in_memory`, `disk`, `redis`.
# storage:
  ## Lost at each restart.
  # in_memory: ~

  ## Required. A path.
  # disk: ~

  # redis:
    ## Required. Text.
    # url: ~

    ## A whole number from 0 to 255.
    # database: 0

pool:
  ## A whole number from 0 to 65535.
  size: 4

  ## A number from 0 to 1.
  idle_share: 0.5

  ## Text.
  protocol: '1.10'

cache:
  ## `true` or `false`.
  enabled: false

  ## A whole number from 0 to 4294967295.
  ttl: 60

## A list; each item is text.
# hosts:
  # - ~

## Rate limits, by route.
# rules:
  # name:
    ## Requests in one window.
    ## Required. A whole number from 0 to 4294967295.
    # limit: ~

    ## `true` or `false`.
    # is_strict: false

## A whole number from 0 to 255.
## Deprecated: use `attempts`
# retries: ~
