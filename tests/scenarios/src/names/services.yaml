services:
  _defaults: { autowire: true, public: true }
  old: { class: crate::names::v1::Client }
  new: { class: crate::names::Current }
  moved: { class: crate::names::moved::Elsewhere }
  crate::names::Facade: ~
  consumer: { class: crate::names::Consumer }
  keyword: { class: crate::names::r#async::Match, arguments: { $type: 3 } }
  gated: { class: crate::names::Gated }
  numbers: { class: crate::names::Numbers }
  by_macro: { class: crate::names::ByMacro, signature: 'fn(size: u8) -> Self', arguments: [4] }
  clock: { class: toolbox::Fixed, arguments: [12] }
  library: { resource: ../../../scenario-library/src }
