parameters:
  queue: front

services:
  printer:
    class: crate::office::Printer
    arguments:
      $queue: '%queue%'
      $store: '@memory'
      $copies: '%setting(desk.floor)%'
    properties: { duplex: true }
    calls:
      - notify: ['@dyn crate::mail::Mailer']
    tags: [room]
    public: true
  tray: { factory: ['@printer', tray], arguments: [500], public: true }
  borrowed: { factory: crate::office::borrowed_printer, arguments: { $_days: 2 } }
  dice: { class: fastrand::Rng, constructor: with_seed, arguments: { $seed: 7 } }
