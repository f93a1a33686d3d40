services:
  found: { resource: src }
  crate::Name: { arguments: [!const crate::NAME] }
  humantime::Duration:
    factory: humantime::Duration::from
    signature: 'fn(duration: Duration) -> Self'
    arguments: ['@=humantime::parse_duration("1h").unwrap_or_default() * crate::NAME.len().try_into().unwrap_or(0)']
