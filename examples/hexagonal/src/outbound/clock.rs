use std::time::UNIX_EPOCH;

use crate::Clock;

pub struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> i64 {
        UNIX_EPOCH.elapsed().map_or(0, |it| it.as_secs().cast_signed())
    }
}
