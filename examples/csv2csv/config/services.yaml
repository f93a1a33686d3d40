imports:
  - { resource: parameters.yaml }
  - { resource: mappings.yaml }

services:
  _defaults: { autowire: true, autoconfigure: true }

  app: { resource: ../src }

  crate::input::InputFormat:
    arguments: { $delimiters: '%input.delimiters%', $legacy_encoding: '%input.legacy_encoding%' }

  # The pass in build.rs fills this.
  columns: { class: crate::columns::Columns }

console:
  about: Converts a book list into a shop's product import
  verbosity_flags: false
  settings_command: false
  completions_command: false
