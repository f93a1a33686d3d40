imports:
  - parts/100%% sure.yaml

services:
  _instanceof:
    crate::attributes::Step: { tags: [{ name: step, priority: -1 }] }

  # Written before the resource, and still the one that counts.
  crate::attributes::Second:
    tags: [{ name: step, key: from_file }]

  app: { resource: ., exclude: './{skipped,nothing}.rs' }

  crate::attributes::Pipeline:
    arguments: { $label: overridden, $retries: 9 }

  dyn crate::attributes::Clock $backup: '@frozen'
  frozen: { class: crate::attributes::Frozen }
