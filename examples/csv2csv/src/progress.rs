//! A status line for work that takes a while.

use std::io::{self, IsTerminal, Read, Write};
use std::time::{Duration, Instant};

/// Also the wait before the first update, so that quick work shows nothing.
const INTERVAL: Duration = Duration::from_millis(250);

/// Shows how much has been read through it, and wipes the line when dropped.
pub struct Progress<W: Write> {
    bytes: Box<dyn Read>,
    size: Option<u64>,
    done: u64,
    screen: W,
    shown_width: usize,
    next_update: Instant,
}

impl Progress<io::Stderr> {
    /// Wraps `bytes` only if standard error is a terminal.
    pub fn on_terminal(bytes: Box<dyn Read>, size: Option<u64>) -> Box<dyn Read> {
        if io::stderr().is_terminal() { Box::new(Self::new(bytes, size, io::stderr())) } else { bytes }
    }
}

impl<W: Write> Progress<W> {
    fn new(bytes: Box<dyn Read>, size: Option<u64>, screen: W) -> Self {
        Self { bytes, size, done: 0, screen, shown_width: 0, next_update: Instant::now() + INTERVAL }
    }

    fn update(&mut self) {
        let megabytes = self.done as f64 / 1e6;
        let status = match self.size.and_then(|size| (self.done * 100).checked_div(size)) {
            Some(percent) => format!("{megabytes:.1} MB read ({percent}%)"),
            None => format!("{megabytes:.1} MB read"),
        };
        // A terminal that has gone away is no reason to stop.
        let _ = write!(self.screen, "\r{status}");
        self.shown_width = status.len();
        self.next_update = Instant::now() + INTERVAL;
    }
}

impl<W: Write> Read for Progress<W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.bytes.read(buffer)?;
        self.done += count as u64;
        if Instant::now() >= self.next_update {
            self.update();
        }
        Ok(count)
    }
}

impl<W: Write> Drop for Progress<W> {
    fn drop(&mut self) {
        if self.shown_width > 0 {
            let _ = write!(self.screen, "\r{}\r", " ".repeat(self.shown_width));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(size: Option<u64>, next_update: Instant) -> String {
        let mut screen = Vec::new();
        let mut progress = Progress::new(Box::new(io::repeat(0)), size, &mut screen);
        progress.next_update = next_update;
        progress.read_exact(&mut vec![0; 500_000]).unwrap();
        drop(progress);
        String::from_utf8(screen).unwrap()
    }

    #[test]
    fn shows_the_share_read_and_wipes_it() {
        assert_eq!(shown(Some(2_000_000), Instant::now()), format!("\r0.5 MB read (25%)\r{:17}\r", ""));
        assert_eq!(shown(None, Instant::now()), format!("\r0.5 MB read\r{:11}\r", ""));
    }

    #[test]
    fn quick_work_shows_nothing() {
        assert_eq!(shown(None, Instant::now() + Duration::from_secs(3600)), "");
    }
}
