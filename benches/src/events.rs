//! A dispatch to three listeners that are built: times from the `events` package, and exact counts from valgrind.

use std::process::Command;

use crate::command::{cargo, output, root};
use crate::run_time::{allocations, instructions};
use crate::{compare, heading};

pub fn measure() {
    heading("Three warm listeners");
    for (profile, features, note) in [
        ("release", "", "With LTO"),
        ("without-lto", "", "Without LTO"),
        ("without-lto", "tracing", "The same, with the feature `tracing`"),
    ] {
        output(&mut cargo(root(), &format!("build --profile {profile} -p events --features={features}")));
        let program = root().join("target").join(profile).join("events");
        let times = output(&mut Command::new(&program));
        let time = |contender| {
            let line = times.lines().find_map(|line| line.strip_prefix(contender));
            line.and_then(|time| time.trim().parse().ok()).expect("a measured case")
        };
        let count = |contender| instructions(&program, contender, "dispatch").0;
        let allocated = allocations(&program, "ours", "dispatch");
        let what =
            format!("{note}: {} against {} instructions, {allocated} allocations", count("ours"), count("by_hand"));
        compare(&what, (time("ours"), time("by_hand")), "ns", 1.2);
    }
}
