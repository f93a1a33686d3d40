imports:
  - { resource: parameters.yaml }
  - { resource: mappings.yaml }

services:
  _defaults: { autowire: true, autoconfigure: true }

  app: { resource: ../src }

  crate::input::InputFormat:
    arguments: { $delimiters: '%input.delimiters%', $legacy_encoding: '%input.legacy_encoding%' }

  # The passes in build.rs fill these two.
  columns: { class: crate::columns::Columns }
  console:
    class: crate::console::Console
    public: true
    arguments: { $commands: !tagged_locator { tag: command, index_by: name } }
