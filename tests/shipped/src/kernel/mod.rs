//! An application that uses the kernel's untyped dispatcher, listeners and arguments, beside typed ones.

use std::sync::Arc;

use axum::response::{Html, IntoResponse, Response};
use di_core::Injectable;
use di_events::{AsyncDispatcher, Outcome};
use profiler_bundle::{Collector, Exchange, Panel};
use web_kernel::{
    Arguments, Controller, Dispatcher, HttpError, Listener, Propagation, Subscriber, Subscriptions, async_trait,
};

di_core::include_container!("kernel");

pub struct Heard(pub Vec<&'static str>);

#[derive(Injectable)]
#[di(public)]
pub struct Senders {
    pub untyped: Arc<Dispatcher>,
    pub typed: AsyncDispatcher<Heard>,
}

#[derive(Injectable)]
#[di(tag("event_listener", event = "crate::kernel::Heard", priority = 1))]
pub struct ByTag;

#[async_trait]
impl Listener<Heard> for ByTag {
    async fn on(&self, heard: &mut Heard) -> Propagation {
        heard.0.push("tag");
        Propagation::Continue
    }
}

#[derive(Injectable)]
pub struct Subscribed;

impl Subscriber for Subscribed {
    fn subscribe(events: &mut Subscriptions<'_, Self>) {
        events.on::<Heard>(3);
    }
}

#[async_trait]
impl Listener<Heard> for Subscribed {
    async fn on(&self, heard: &mut Heard) -> Propagation {
        heard.0.push("subscriber");
        Propagation::Continue
    }
}

#[derive(Injectable)]
pub struct Typed;

impl di_events::Listener<Heard> for Typed {
    const PRIORITY: i32 = 2;

    fn on(&self, heard: &mut Heard) -> Outcome {
        heard.0.push("typed");
        Ok(Propagation::Continue)
    }
}

#[derive(Injectable)]
#[di(tag("route", path = "/hello/{name}"))]
pub struct Hello;

#[async_trait]
impl Controller for Hello {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        Ok(Html(format!("<body>{}</body>", arguments.get::<String>("name").await?.len())).into_response())
    }
}

#[derive(Injectable)]
#[di(tag("profiler.collector", id = "own", template = "table", priority = 50))]
pub struct Own;

impl Collector for Own {
    fn collect(&self, exchange: &Exchange) -> Panel {
        Panel::new("Own", &exchange.path)
    }
}
