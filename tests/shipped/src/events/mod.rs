#[cfg(test)]
mod tests;

use std::sync::Arc;

use di_core::Injectable;
use di_events::Propagation::{Continue, Stop};
use di_events::{AsyncListener, Dispatcher, Listener, Outcome};

use crate::Log;

di_core::include_container!("events");

/// It says what `Gate` is to do, and collects who has heard it.
#[derive(Default)]
pub struct Ping(pub &'static str, pub Vec<&'static str>);
pub use Ping as Alias;
#[derive(Default)]
pub struct Job(pub Vec<&'static str>);
pub struct Echo(pub u32);
pub struct Visit(pub bool);

const EARLY: i32 = 4 * 5;

pub struct Last;

#[di_core::factory]
pub fn last(log: &Log) -> Last {
    log.add("built last");
    Last
}

impl Listener<Ping> for Last {
    const PRIORITY: i32 = i32::MIN;

    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("last");
        Ok(Continue)
    }
}

#[derive(Injectable)]
pub struct Gate;

impl Listener<Ping> for Gate {
    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("gate");
        match ping.0 {
            "stop" => Ok(Stop),
            "fail" => Err(std::io::Error::other("it is shut").into()),
            _ => Ok(Continue),
        }
    }
}

#[derive(Injectable)]
pub struct First;

impl Listener<Ping> for First {
    const PRIORITY: i32 = EARLY + 1;

    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("first");
        Ok(Continue)
    }
}

impl AsyncListener<Job> for First {
    async fn on(&self, job: &mut Job) -> Outcome {
        job.0.push("async");
        Ok(Continue)
    }
}

impl Listener<u32> for First {
    fn on(&self, count: &mut u32) -> Outcome {
        *count += 1;
        Ok(Continue)
    }
}

/// It has no derive, and gets its priorities from its tags.
#[derive(Default)]
pub struct Plain;

impl Listener<Ping> for Plain {
    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("plain");
        Ok(Continue)
    }
}

impl Listener<Job> for Plain {
    fn on(&self, job: &mut Job) -> Outcome {
        job.0.push("plain");
        Ok(Continue)
    }
}

pub struct Connected;

#[di_core::factory]
pub async fn connected() -> Connected {
    Connected
}

impl Listener<Job> for Connected {
    const PRIORITY: i32 = -1;

    fn on(&self, job: &mut Job) -> Outcome {
        job.0.push("connected");
        Ok(Continue)
    }
}

#[derive(Injectable)]
pub struct Wrapped;

impl Listener<Ping> for Wrapped {
    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("wrapped");
        Ok(Continue)
    }
}

impl Listener<u32> for Wrapped {
    fn on(&self, count: &mut u32) -> Outcome {
        *count += 10;
        Ok(Continue)
    }
}

#[derive(Injectable)]
#[di(decorates = "crate::events::Wrapped")]
pub struct Wrapper {
    inner: Arc<Wrapped>,
}

impl Listener<Ping> for Wrapper {
    const PRIORITY: i32 = -5;

    fn on(&self, ping: &mut Ping) -> Outcome {
        ping.1.push("wrapper");
        self.inner.on(ping)
    }
}

/// It sends the event that it hears.
#[derive(Injectable)]
pub struct Canyon {
    echoes: Dispatcher<Echo>,
    log: Arc<Log>,
}

impl Listener<Echo> for Canyon {
    fn on(&self, Echo(left): &mut Echo) -> Outcome {
        self.log.add(format!("echo {left}"));
        Ok(if *left > 0 { self.echoes.dispatch(&mut Echo(*left - 1))? } else { Stop })
    }
}

impl Drop for Canyon {
    fn drop(&mut self) {
        self.log.add("dropped canyon");
    }
}

#[derive(Injectable)]
#[di(scope = "request")]
pub struct PerRequest {
    #[di(default)]
    was_visited: std::sync::atomic::AtomicBool,
}

impl Listener<Visit> for PerRequest {
    fn on(&self, Visit(is_repeat): &mut Visit) -> Outcome {
        *is_repeat = self.was_visited.swap(true, std::sync::atomic::Ordering::Relaxed);
        Ok(Continue)
    }
}

#[derive(Injectable)]
#[di(public)]
pub struct Everything {
    #[di(default)]
    pub heard: std::sync::atomic::AtomicU32,
}

impl<E> Listener<E> for Everything {
    const PRIORITY: i32 = 1000;

    fn on(&self, _: &mut E) -> Outcome {
        self.heard.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        Ok(Continue)
    }
}
