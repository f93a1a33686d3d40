use std::future::ready;

use super::*;

/// An event that collects the names of those who heard it.
type Heard = Vec<&'static str>;

struct Signs(&'static str, Propagation);

#[async_trait]
impl Listener<Heard> for Signs {
    async fn on(&self, event: &mut Heard) -> Propagation {
        event.push(self.0);
        self.1
    }
}

impl Subscriber for Signs {
    fn subscribe(events: &mut Subscriptions<'_, Self>) {
        events.on::<Heard>(5).on::<Heard>(-5);
    }
}

fn signs(name: &'static str, then: Propagation) -> AsyncLazy<dyn Listener<Heard>> {
    AsyncLazy::from(Arc::new(Signs(name, then)) as Arc<dyn Listener<Heard>>)
}

fn unbuildable() -> AsyncLazy<dyn Listener<Heard>> {
    AsyncLazy::new(|| ready(Err(di_core::Error::new("it was built"))))
}

#[tokio::test]
async fn listeners_and_subscribers_are_called_by_priority_and_then_in_order() {
    let mut dispatcher = Dispatcher::default();
    for (name, priority) in [("first", 0), ("second", 0), ("high", 10)] {
        dispatcher.register(Arc::new(ListenerEntry::new(name, priority, signs(name, Propagation::Continue))));
    }
    let subscriber = Arc::new(Signs("twice", Propagation::Continue));
    dispatcher.register(Arc::new(SubscriberEntry::new("twice", subscriber.into())));
    assert_eq!(dispatcher.dispatch(Heard::new()).await.unwrap(), ["high", "twice", "first", "second", "twice"]);
}

#[tokio::test]
async fn a_stopped_event_builds_no_further_listener() {
    let mut dispatcher = Dispatcher::default();
    dispatcher.listen("later", 0, unbuildable());
    dispatcher.listen("stops", 1, signs("stops", Propagation::Stop));
    assert_eq!(dispatcher.dispatch(Heard::new()).await.unwrap(), ["stops"]);
}

#[tokio::test]
async fn only_an_event_of_its_type_builds_a_listener() {
    let mut dispatcher = Dispatcher::default();
    dispatcher.listen("broken", 0, unbuildable());
    assert_eq!(dispatcher.dispatch("another type").await.unwrap(), "another type");
    assert_eq!(dispatcher.dispatch(Heard::new()).await.unwrap_err().to_string(), "it was built");
}
