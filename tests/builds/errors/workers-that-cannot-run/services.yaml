services:
  as_start: { class: crate::Importer, start: shared }
  public: { class: crate::Importer, run: alone, public: true }
  used: { class: crate::Importer, run: all }
  crate::Admin: { arguments: ['@used'], public: true }
  used_up: { class: crate::Importer, run: all, shutdown: close }
  in_an_arc: { class: crate::Importer, run: alone, shutdown: close }
  with_size: { class: crate::Importer, run: with_size }
  scoped: { class: crate::Importer, run: shared, scope: job }
  fresh: { class: crate::Importer, run: shared, shared: false }
  misspelt: { class: crate::Importer, run: share }
  second_stop: { class: di_core::Stop, public: true }
  two_names: { class: crate::Importer, public: true, entry: 'api, worker' }
