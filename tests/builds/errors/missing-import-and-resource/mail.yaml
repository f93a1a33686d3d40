services: ~
