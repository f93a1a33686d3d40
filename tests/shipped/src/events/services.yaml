services:
  app: { resource: . }
  log: { class: crate::Log, public: true }
  crate::Log: '@log'

  pings: { class: 'di_events::Dispatcher<crate::events::Ping>', public: true }
  'di_events::Dispatcher<crate::events::Ping>': '@pings'
  jobs: { alias: 'di_events::AsyncDispatcher<crate::events::Job>', public: true }
  echoes: { alias: 'di_events::Dispatcher<crate::events::Echo>', public: true }
  counts: { alias: 'di_events::Dispatcher<u32>', public: true }
  visits: { alias: 'di_events::Dispatcher<crate::events::Visit>', public: true }

  crate::events::Plain:
    tags: [{ name: events.listener, priority: 99 }, { name: events.listener, event: crate::events::Alias, priority: 7 }]
