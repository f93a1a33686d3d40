services:
  single: { factory: crate::pool, split: true }
  unshared: { factory: crate::pools, split: true, shared: false }
