parameters:
  env(W_QUIRKS): ''

services:
  found: { resource: mod.rs }
  stop: { alias: di_core::Stop, public: true }
