services:
  pair: { class: crate::Pair<u8, String> }
  made: { factory: [crate::Pair<u8, String>, new] }
