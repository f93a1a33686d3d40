//! Without arguments, prints the nanoseconds of each contender. With `CONTENDER dispatch COUNT`, only runs that one so
//! often, for valgrind to count.

use std::error::Error;
use std::hint::black_box;
use std::sync::Arc;
use std::time::{Duration, Instant};

use di_core::Injectable;
use di_events::{Dispatcher, Listener, Outcome, Propagation};

di_core::include_container!();

const ROUNDS: usize = 101;
const COUNT: u32 = 500_000;

pub struct Tick(u64);

/// What somebody would write who also lets a listener fail and stop the event.
trait ByHand: Send + Sync {
    fn hear(&self, tick: &mut Tick) -> Outcome;
}

macro_rules! listeners {
    ($($name:ident: $step:literal),*) => {$(
        #[derive(Injectable)]
        pub struct $name;

        impl Listener<Tick> for $name {
            fn on(&self, tick: &mut Tick) -> Outcome {
                tick.0 += $step;
                Ok(Propagation::Continue)
            }
        }

        impl ByHand for $name {
            fn hear(&self, tick: &mut Tick) -> Outcome {
                self.on(tick)
            }
        }
    )*};
}

listeners!(One: 1, Two: 2, Four: 4);

#[derive(Injectable)]
#[di(public)]
pub struct Clock {
    ticks: Dispatcher<Tick>,
}

struct HandClock {
    listeners: Vec<Arc<dyn ByHand>>,
}

impl HandClock {
    fn dispatch(&self, tick: &mut Tick) -> Result<Propagation, Box<dyn Error + Send + Sync>> {
        for listener in &self.listeners {
            if listener.hear(tick)? == Propagation::Stop {
                return Ok(Propagation::Stop);
            }
        }
        Ok(Propagation::Continue)
    }
}

#[inline(never)]
fn repeat<S>(sender: &S, count: u32, dispatch: impl Fn(&S, &mut Tick) -> bool) -> Duration {
    let (start, mut tick) = (Instant::now(), Tick(0));
    for _ in 0..count {
        assert!(dispatch(black_box(sender), &mut tick));
    }
    assert_eq!(tick.0, 7 * u64::from(count), "a listener was left out");
    start.elapsed()
}

fn main() {
    let container = Container::init().build().unwrap();
    let by_hand = HandClock { listeners: vec![Arc::new(One), Arc::new(Two), Arc::new(Four)] };
    let run = |contender: &str, count| match contender {
        "ours" => repeat(&**container.clock(), count, |clock, tick| clock.ticks.dispatch(tick).is_ok()),
        _ => repeat(&by_hand, count, |clock, tick| clock.dispatch(tick).is_ok()),
    };
    if let [contender, _, count] = &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        run(contender, count.parse().expect("a count"));
        return;
    }
    let mut best = [("ours", Duration::MAX), ("by_hand", Duration::MAX)];
    for _ in 0..ROUNDS {
        best.iter_mut().for_each(|(contender, best)| *best = run(contender, COUNT).min(*best));
    }
    for (contender, best) in best {
        println!("{contender} {}", best.as_secs_f64() * 1e9 / f64::from(COUNT));
    }
}
