parameters:
  fallback: F

services:
  crate::processors::Probes:
    public: true
    arguments:
      - !service_locator
        'string:V': !service { class: crate::processors::Probe, arguments: ['%env(string:V)%'] }
        'int:V': !service { class: crate::processors::Probe, arguments: ['%env(int:V)%'] }
        'float:V': !service { class: crate::processors::Probe, arguments: ['%env(float:V)%'] }
        'bool:V': !service { class: crate::processors::Probe, arguments: ['%env(bool:V)%'] }
        'not:V': !service { class: crate::processors::Probe, arguments: ['%env(not:V)%'] }
        'trim:V': !service { class: crate::processors::Probe, arguments: ['%env(trim:V)%'] }
        'base64:V': !service { class: crate::processors::Probe, arguments: ['%env(base64:V)%'] }
        'json:V': !service { class: crate::processors::Probe, arguments: ['%env(json:V)%'] }
        'csv:V': !service { class: crate::processors::Probe, arguments: ['%env(csv:V)%'] }
        'url:V': !service { class: crate::processors::Probe, arguments: ['%env(url:V)%'] }
        'query_string:V': !service { class: crate::processors::Probe, arguments: ['%env(query_string:V)%'] }
        'resolve:V': !service { class: crate::processors::Probe, arguments: ['%env(resolve:V)%'] }
        'key:a:json:V': !service { class: crate::processors::Probe, arguments: ['%env(key:a:json:V)%'] }
        'key:0:csv:V': !service { class: crate::processors::Probe, arguments: ['%env(key:0:csv:V)%'] }
        'default:fallback:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:V)%'] }
        'default::V': !service { class: crate::processors::Probe, arguments: ['%env(default::V)%'] }
        'default:fallback:file:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:file:V)%'] }
        'file:V': !service { class: crate::processors::Probe, arguments: ['%env(file:V)%'] }
        'default:fallback:int:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:int:V)%'] }
        'default:fallback:json:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:json:V)%'] }
        'default:fallback:key:a:json:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:key:a:json:V)%'] }
        'default:fallback:url:V': !service { class: crate::processors::Probe, arguments: ['%env(default:fallback:url:V)%'] }
        'string:default::V': !service { class: crate::processors::Probe, arguments: ['%env(string:default::V)%'] }
        'int:default::V': !service { class: crate::processors::Probe, arguments: ['%env(int:default::V)%'] }
        'float:default::V': !service { class: crate::processors::Probe, arguments: ['%env(float:default::V)%'] }
        'bool:default::V': !service { class: crate::processors::Probe, arguments: ['%env(bool:default::V)%'] }
        'not:default::V': !service { class: crate::processors::Probe, arguments: ['%env(not:default::V)%'] }
        'trim:default::V': !service { class: crate::processors::Probe, arguments: ['%env(trim:default::V)%'] }
        'base64:default::V': !service { class: crate::processors::Probe, arguments: ['%env(base64:default::V)%'] }
        'json:default::V': !service { class: crate::processors::Probe, arguments: ['%env(json:default::V)%'] }
        'csv:default::V': !service { class: crate::processors::Probe, arguments: ['%env(csv:default::V)%'] }
        'url:default::V': !service { class: crate::processors::Probe, arguments: ['%env(url:default::V)%'] }
        'query_string:default::V': !service { class: crate::processors::Probe, arguments: ['%env(query_string:default::V)%'] }
        'file:default::V': !service { class: crate::processors::Probe, arguments: ['%env(file:default::V)%'] }
        'resolve:default::V': !service { class: crate::processors::Probe, arguments: ['%env(resolve:default::V)%'] }
        'key:a:default::V': !service { class: crate::processors::Probe, arguments: ['%env(key:a:default::V)%'] }
        'defined:V': !service { class: crate::processors::Probe, arguments: ['%env(defined:V)%'] }
        'defined:default::V': !service { class: crate::processors::Probe, arguments: ['%env(defined:default::V)%'] }
        'urlencode:V': !service { class: crate::processors::Probe, arguments: ['%env(urlencode:V)%'] }
      - !service_closure '@bytes'
  bytes: { class: crate::processors::Bytes, arguments: ['%env(file:V)%', '%env(base64:W)%'] }
