//! One run of a container with at most one fault, and the record of what it opened and closed.

use std::cell::RefCell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Error,
    Panic,
    Cancellation,
    Stop,
}

#[derive(Debug)]
pub struct Instance {
    pub position: usize,
    /// The numbers of the instances that it holds.
    pub needs: Vec<usize>,
    /// Whether its constructor was called after the shutdown had been asked for.
    pub is_late: bool,
}

#[derive(Debug, Default)]
pub struct Trial {
    /// The fault, and how many chances for it are let pass.
    pub plan: Option<(Fault, usize)>,
    pub has_struck: bool,
    pub is_stopping: bool,
    pub instances: Vec<Instance>,
    /// The numbers of the instances, as their `shutdown` methods began.
    pub closed: Vec<usize>,
}

thread_local! {
    pub static TRIAL: RefCell<Trial> = RefCell::default();
}

/// Whether this chance for a fault is the one.
pub fn strikes(fault: Fault) -> bool {
    TRIAL.with_borrow_mut(|trial| match &mut trial.plan {
        Some((planned, 0)) if *planned == fault => !std::mem::replace(&mut trial.has_struck, true),
        Some((planned, left)) if *planned == fault => {
            *left -= 1;
            false
        }
        _ => false,
    })
}

pub fn may_panic() {
    if strikes(Fault::Panic) {
        std::panic::resume_unwind(Box::new("injected"));
    }
}

pub fn may_fail() -> Result<(), String> {
    may_panic();
    if strikes(Fault::Error) { Err("injected".to_owned()) } else { Ok(()) }
}
