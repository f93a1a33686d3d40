//! Lookups, start-up and scopes: times from the `runtime` package, and exact counts from valgrind.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::command::{cargo, numbers_after, output, root};
use crate::{compare, heading};

const CONTENDERS: [(&str, &str); 10] = [
    ("eager_by_hand", "By hand, eager"),
    ("eager", "di, eager"),
    ("eager_with_handle", "di, eager, with a handle"),
    ("lazy_by_hand", "By hand, `OnceLock`"),
    ("lazy", "di, lazy"),
    ("lazy_with_handle", "di, lazy, with a handle"),
    ("with_nject", "nject, sharing wired by hand"),
    ("with_shaku", "shaku"),
    ("with_dill", "dill"),
    ("with_froodi", "froodi"),
];

fn program(profile: &str) -> PathBuf {
    output(&mut cargo(root(), &format!("build --profile {profile} -p runtime")));
    root().join("target").join(profile).join("runtime")
}

/// What one repetition adds to the numbers that valgrind prints after `label`.
fn counted(program: &Path, options: &[&str], label: &str, (contender, task): (&str, &str), count: u32) -> Vec<f64> {
    let [once, twice] = [count, 2 * count].map(|count| {
        let arguments = [contender, task, &count.to_string()];
        numbers_after(&output(Command::new("valgrind").args(options).arg(program).args(arguments)), label)
    });
    twice.iter().zip(once).map(|(twice, once)| ((twice - once) / f64::from(count)).round().abs()).collect()
}

/// Instructions and writes, with those of the loop.
pub fn instructions(program: &Path, contender: &str, task: &str) -> (f64, f64) {
    let options = ["--tool=callgrind", "--cache-sim=yes", "--callgrind-out-file=/dev/null"];
    let events = counted(program, &options, "Collected :", (contender, task), 20_000);
    (events[0], events[2])
}

pub fn allocations(program: &Path, contender: &str, task: &str) -> f64 {
    counted(program, &["--tool=memcheck"], "total heap usage:", (contender, task), 10)[0]
}

pub fn measure() {
    let (without_lto, program) = (program("without-lto"), program("release"));
    let times = output(&mut Command::new(&program));
    let find = |contender: &str, task: &str| {
        times.lines().find_map(|line| line.strip_prefix(&format!("{contender} {task} "))?.parse::<f64>().ok())
    };
    let time = |contender: &str, task: &str| find(contender, task).expect("a measured case");

    println!(
        "\n| 100 services | Borrow | On two threads | Instructions, writes | Owned `Arc` | Start-up and drop | Allocations |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (contender, name) in CONTENDERS {
        let borrow = find(contender, "borrow").map_or("none | |".to_owned(), |borrow| {
            let (instructions, writes) = instructions(&program, contender, "borrow");
            format!("{borrow:.2} ns | {:.2} ns | {instructions}, {writes}", time(contender, "threads"))
        });
        let (own, start) = (time(contender, "own"), time(contender, "start") / 1e3);
        println!("| {name} | {borrow} | {own:.1} ns | {start:.1} µs | {} |", allocations(&program, contender, "start"));
    }

    heading("At run time");
    for kind in ["eager", "lazy"] {
        let by_hand = format!("{kind}_by_hand");
        for (program, note) in [(&program, ""), (&without_lto, ", without LTO")] {
            let lookups = (instructions(program, kind, "borrow").0, instructions(program, &by_hand, "borrow").0);
            compare(&format!("Warm lookup, {kind}{note}"), lookups, "instructions", 1.0);
        }
        compare(&format!("Start-up and drop, {kind}"), (time(kind, "start"), time(&by_hand, "start")), "ns", 1.1);
    }
    let calls = (instructions(&program, "inferred", "call").0, instructions(&program, "static_by_hand", "call").0);
    compare("A call through inferred generics", calls, "instructions", 1.0);
    for (contender, size) in [("scoped", "100"), ("scoped_large", "1,000")] {
        let times = (time(contender, "request"), time("lazy_by_hand", "request"));
        compare(&format!("A request scope of three services, beside {size}"), times, "ns", 1.2);
    }
}
