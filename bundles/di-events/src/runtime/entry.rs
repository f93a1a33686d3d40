//! One listener of a dispatcher, from before it is built.

use std::sync::{Arc, OnceLock};

/// What a dispatcher knows of a listener, whatever its kind.
#[derive(Clone, Copy)]
pub struct Label {
    pub id: &'static str,
    pub priority: i32,
}

/// `H` is the handle that builds a `T`.
pub struct Entry<T: ?Sized, H> {
    pub built: OnceLock<Arc<T>>,
    pub handle: H,
    /// A listener that holds its own dispatcher would never be dropped if that held it too. It is looked up each time.
    pub is_in_cycle: bool,
}

impl<T: ?Sized, H> Entry<T, H> {
    pub fn new(handle: H, is_in_cycle: bool) -> Self {
        Self { built: OnceLock::new(), handle, is_in_cycle }
    }

    pub fn keep(&self, listener: Arc<T>) -> Arc<T> {
        if !self.is_in_cycle {
            self.built.get_or_init(|| Arc::clone(&listener));
        }
        listener
    }
}

impl<T: ?Sized, H: Clone> Clone for Entry<T, H> {
    fn clone(&self) -> Self {
        Self { built: self.built.clone(), handle: self.handle.clone(), is_in_cycle: self.is_in_cycle }
    }
}

/// Adds a listener after those that have its priority.
pub fn insert<L: Clone>(listeners: &mut Arc<Vec<(Label, L)>>, label: Label, listener: L) {
    let position = listeners.partition_point(|(other, _)| other.priority >= label.priority);
    Arc::make_mut(listeners).insert(position, (label, listener));
}
