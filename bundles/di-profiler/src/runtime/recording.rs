//! What `tracing` has said of one request so far.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::exchange::Omitted;
use super::{LogRecord, Statement, Step};

const MAX_STEPS: usize = 10_000;
const MAX_RECORDS: usize = 1000;

pub struct Recording {
    start: Instant,
    notes: Mutex<Notes>,
    closed: Condvar,
}

#[derive(Clone, Default)]
pub struct Notes {
    pub steps: Vec<Step>,
    pub logs: Vec<LogRecord>,
    pub statements: Vec<Statement>,
    pub omitted: Omitted,
    /// Whether the request's span is known to the recorder, and something still has it.
    pub is_open: bool,
    is_finished: bool,
}

impl Recording {
    pub fn begin() -> Self {
        Self { start: Instant::now(), notes: Mutex::default(), closed: Condvar::new() }
    }

    pub fn now(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn close(&self) {
        self.notes().is_open = false;
        self.closed.notify_all();
    }

    /// Takes the notes, and lets no more in. It first gives other threads some time to let go of the request's span:
    /// SQLite's logs a statement only after it has handed over the rows.
    pub fn finish(&self, patience: Duration) -> Notes {
        let waited = self.closed.wait_timeout_while(self.notes(), patience, |notes| notes.is_open);
        let (mut notes, _) = waited.unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *notes, Notes { is_finished: true, ..Notes::default() })
    }
}

impl Notes {
    /// Returns its position, if it is kept.
    pub fn add_step(&mut self, step: Step) -> Option<usize> {
        let position = self.steps.len();
        let is_kept = !self.is_finished && keep(&mut self.steps, step, MAX_STEPS, &mut self.omitted.steps);
        is_kept.then_some(position)
    }

    pub fn add_log(&mut self, record: LogRecord) {
        if !self.is_finished {
            keep(&mut self.logs, record, MAX_RECORDS, &mut self.omitted.logs);
        }
    }

    pub fn add_statement(&mut self, statement: Statement) {
        if !self.is_finished {
            keep(&mut self.statements, statement, MAX_RECORDS, &mut self.omitted.statements);
        }
    }
}

fn keep<T>(all: &mut Vec<T>, one: T, most: usize, omitted: &mut usize) -> bool {
    let has_room = all.len() < most;
    if has_room {
        all.push(one);
    } else {
        *omitted += 1;
    }
    has_room
}
