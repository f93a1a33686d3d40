services:
  crate::Log: { synthetic: true, scope: request }
  crate::Cart: { public: true, scope: requets }
