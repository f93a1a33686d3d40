parameters:
  host: 127.0.0.1
  port: 8080
  limits: { read: 1, write: 2 }
  words: [a, b]

services:
  _defaults: { public: true }
  scalars:
    class: crate::values::Scalars
    arguments:
      $small: -128
      $large: 340282366920938463463374607431768211455
      $quoted: '%port%'
      $whole: 2
      $ratio: -0.25
      $endless: .inf
      $flag: true
      $letter: é
      $version: 1.10
      $hostile: "\"; panic!(); // \\ */ {} \u202e \0\n100%% @x"
      $escaped: '@@handle'
      $path: '%kernel.project_dir%/src'
      $timeout: 1m 30s 5ms
      $address: '%host%:%port%'
      $nothing: ~
      $something: 0x10
  borrowed:
    factory: crate::values::borrowed
    arguments: [text, /tmp, '%words%', into, as_ref, arc, cow, [1, 2], '%words%']
  data:
    class: crate::values::Data
    arguments:
      $map: '%limits%'
      $numbered: { 404: missing }
      $nested: [[1], [], [2, 3]]
      $set: [b, a, b]
      $level: verbose
      $policy: { tries: 3, pause: 2s, level: { custom: 7 } }
      $count: 5
  rust:
    class: crate::values::Rust
    arguments:
      $variant: !const crate::values::Level::Quiet
      $constant: !const crate::values::NAME
      $associated: !const crate::values::Rust::LIMIT
      $foreign: !const u32::MAX
      $function: !const crate::values::double
      $computed: '@=usize::from(service("data").count.get()) + parameter("port") + parameter("words").len()'
