//! The one type that every service has. It records what the container does with it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::task::Poll;

use di_core::{AsyncLazy, Lazy};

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
    pub needs: Vec<Arc<Part>>,
    pub handles: Handles,
}

/// Lets other constructions run, for a number of turns that differs between services.
async fn pause(position: usize) {
    let mut turns = position % 4;
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        turns.checked_sub(1).inspect(|left| turns = *left).map_or(Poll::Ready(()), |_| Poll::Pending)
    })
    .await;
}

impl Part {
    pub fn new(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Self {
        // A handle that is used during construction may be refused, but must neither wait nor panic.
        for refusal in handles.0.iter().filter(|_| position.is_multiple_of(3)).filter_map(|handle| handle.get().err()) {
            assert!(refusal.to_string().contains("cycle"), "{refusal}");
        }
        ALIVE.set(ALIVE.get() + 1);
        let part = Self { position, needs, handles };
        part.note(Event::Built);
        part
    }

    pub fn fallible(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Result<Self, String> {
        Ok(Self::new(position, needs, handles))
    }

    pub async fn remote(position: usize, needs: Vec<Arc<Part>>, handles: Handles) -> Self {
        pause(position).await;
        for handle in handles.1.iter().filter(|_| position.is_multiple_of(3)) {
            assert!(handle.get().await.err().is_none_or(|refusal| refusal.to_string().contains("cycle")));
        }
        Self::new(position, needs, handles)
    }

    pub fn start(&self) -> Result<(), String> {
        self.note(Event::Started);
        Ok(())
    }

    pub async fn start_async(self: Arc<Self>) {
        pause(self.position).await;
        self.note(Event::Started);
    }

    pub fn stop(&self) {
        self.note(Event::Stopped);
    }

    pub async fn stop_async(&self) {
        pause(self.position).await;
        self.stop();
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
