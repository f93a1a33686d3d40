use di_core::Injectable;
use di_events::{Dispatcher, Listener, Outcome, Propagation};

di_core::include_container!();

struct Started;
struct Ended;

#[derive(Injectable)]
struct Start {
    started: Dispatcher<Started>,
}

impl di_console::Command for Start {
    const NAME: &str = "start";
    type Args = ();

    fn run(&self, (): (), _: &di_console::Console) -> di_console::Outcome {
        Ok(self.started.dispatch(&mut Started).map(drop)?)
    }
}

macro_rules! listener {
    ($name:ident, $event:ty, $priority:literal) => {
        #[derive(Injectable)]
        struct $name;

        impl Listener<$event> for $name {
            const PRIORITY: i32 = $priority;

            fn on(&self, _: &mut $event) -> Outcome {
                println!(stringify!($name));
                Ok(Propagation::Continue)
            }
        }
    };
}

listener!(Second, Started, 0);
listener!(First, Started, 5);
listener!(Unheard, Ended, 0);

pub struct Forgotten;

impl Listener<Started> for Forgotten {
    fn on(&self, _: &mut Started) -> Outcome {
        Ok(Propagation::Stop)
    }
}

fn main() -> std::process::ExitCode {
    di_console::main(Container::init())
}
