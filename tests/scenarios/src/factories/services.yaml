parameters:
  start: 9
services:
  _defaults: { autowire: true }
  found: { resource: mod.rs }
  crate::factories::Limit: { arguments: { $most: 3 } }
