parameters:
  host: files
services:
  _defaults: { autowire: true }
  found: { resource: mod.rs }
  crate::assisted::Page:
    public: true
    arguments:
      $number: !assisted
      $title: !assisted
