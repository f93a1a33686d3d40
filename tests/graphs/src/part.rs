//! The one type that every service has. It records what the container does with it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::task::Poll;

use di_core::{AsyncLazy, Lazy};

use crate::trial::{Instance, TRIAL, may_fail, may_panic};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Built,
    Started,
    Stopped,
}

thread_local! {
    pub static EVENTS: RefCell<Vec<(Event, usize)>> = const { RefCell::new(Vec::new()) };
    static ALIVE: Cell<usize> = const { Cell::new(0) };
}

pub type Handles = (Vec<Lazy<Part>>, Vec<AsyncLazy<Part>>);

pub struct Part {
    pub position: usize,
    /// Among the instances of its trial.
    number: usize,
    pub needs: Vec<Arc<Part>>,
    pub handles: Handles,
}

/// Lets other constructions run, for a number of turns that differs between services.
async fn pause(position: usize) -> Result<(), String> {
    let mut turns = position % 4;
    std::future::poll_fn(|context| {
        may_fail()?;
        context.waker().wake_by_ref();
        turns.checked_sub(1).inspect(|left| turns = *left).map_or(Poll::Ready(Ok(())), |_| Poll::Pending)
    })
    .await
}

/// A handle that is used during construction may be refused, but must neither wait nor panic.
fn assert_is_due(refusal: &di_core::Error) {
    assert!(refusal.to_string().contains("cycle") || TRIAL.with_borrow(|trial| trial.has_struck), "{refusal}");
}

impl Part {
    pub fn new(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Self {
        Self::begun(position, needs, handles, TRIAL.with_borrow(|trial| trial.is_stopping))
    }

    fn begun(position: usize, needs: Vec<Arc<Part>>, handles: Handles, is_late: bool) -> Self {
        for refusal in handles.0.iter().filter(|_| position.is_multiple_of(3)).filter_map(|handle| handle.get().err()) {
            assert_is_due(&refusal);
        }
        may_panic();
        ALIVE.set(ALIVE.get() + 1);
        let instance = Instance { position, needs: needs.iter().map(|need| need.number).collect(), is_late };
        let number = TRIAL.with_borrow(|trial| trial.instances.len());
        TRIAL.with_borrow_mut(|trial| trial.instances.push(instance));
        let part = Self { position, number, needs, handles };
        part.note(Event::Built);
        part
    }

    pub fn fallible(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Result<Self, String> {
        may_fail().map(|()| Self::new(position, needs, handles))
    }

    pub async fn remote(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Result<Self, String> {
        let is_late = TRIAL.with_borrow(|trial| trial.is_stopping);
        pause(position).await?;
        for handle in handles.1.iter().filter(|_| position.is_multiple_of(3)) {
            handle.get().await.err().iter().for_each(assert_is_due);
        }
        Ok(Self::begun(position, needs, handles, is_late))
    }

    pub fn prepare(&self) -> Result<(), String> {
        may_fail()
    }

    pub async fn prepare_async(&mut self) -> Result<(), String> {
        pause(self.position + 1).await
    }

    pub fn start(&self) -> Result<(), String> {
        self.note(Event::Started);
        may_fail()
    }

    pub async fn start_async(self: Arc<Self>) -> Result<(), String> {
        pause(self.position).await?;
        self.start()
    }

    pub fn stop(&self) -> Result<(), String> {
        TRIAL.with_borrow_mut(|trial| trial.closed.push(self.number));
        self.note(Event::Stopped);
        may_fail()
    }

    pub async fn stop_async(&self) -> Result<(), String> {
        TRIAL.with_borrow_mut(|trial| trial.closed.push(self.number));
        pause(self.position).await?;
        self.note(Event::Stopped);
        Ok(())
    }

    fn note(&self, event: Event) {
        EVENTS.with_borrow_mut(|events| events.push((event, self.position)));
    }
}

impl Drop for Part {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

pub fn assert_all_dropped() {
    assert_eq!(ALIVE.get(), 0, "services have leaked");
}
