services:
  _defaults: { public: true }
  flaky: { class: crate::failure::Part, constructor: flaky, public: false }
  middle: { class: crate::failure::Part, arguments: ['@flaky'], shared: false }
  top: { class: crate::failure::Part, arguments: ['@middle'] }
  panicky: { class: crate::failure::Part, constructor: panicky }
  fallible_panicky: { class: crate::failure::Part, constructor: fallible_panicky }
  with_anyhow: { class: crate::failure::Part, constructor: with_anyhow }
  with_text: { class: crate::failure::Part, constructor: with_text }
  with_local_box: { class: crate::failure::Part, constructor: with_local_box }
  with_rc: { class: crate::failure::Part, constructor: with_rc }
  with_debug: { class: crate::failure::Part, constructor: with_debug }
  with_mute: { class: crate::failure::Part, constructor: with_mute }
  bad_call: { class: crate::failure::Part, constructor: default, calls: [[checked], [refuse]] }
