parameters:
  env(S_PORT): 8080
  env(S_LEVEL): quiet
  env(S_ALL): '{}'
  workers: 4
  name: shop
  url: 'pg://%env(S_USER)%@db:%env(S_PORT)%/%name%'

services:
  _defaults: { public: true }
  server:
    class: crate::variables::Server
    arguments:
      $url: '%url%'
      $password: '%env(S_PASSWORD)%'
      $port: '%env(S_PORT)%'
      $level: '%env(S_LEVEL)%'
      $timeout: '%env(default::S_TIMEOUT)%'
      $workers: '%env(int:default:workers:S_WORKERS)%'
  processed:
    class: crate::variables::Processed
    arguments:
      $on: '%env(bool:default::S_FLAG)%'
      $off: '%env(not:default::S_FLAG)%'
      $ratio: '%env(float:default::S_RATIO)%'
      $list: '%env(csv:default::S_LIST)%'
      $inner: '%env(default::key:b:key:a:json:S_ALL)%'
      $secret: '%env(trim:file:default::S_FILE)%'
      $bytes: '%env(base64:default::S_BYTES)%'
      $resolved: '%env(string:resolve:default::S_TEMPLATE)%'
  admin: { class: crate::variables::Admin, arguments: ['@report'] }
  report: { class: crate::variables::Report, public: false, arguments: ['%env(S_REPORT_TO)%'] }
  page: { class: crate::variables::Page, arguments: ['@footer'] }
  footer: { class: crate::variables::Footer, public: false, arguments: ['%env(S_MOTTO)%'] }
