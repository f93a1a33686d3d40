//! Requests per second on loopback, from `wrk`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::command::{cargo, numbers_after, output, root};

const ROUNDS: usize = 51;
const CONTENDERS: [(&str, Option<f64>); 4] = [
    ("`State`, on `axum::serve`", None),
    ("`Inject`, on `axum::serve`", Some(97.0)),
    ("`Inject`, on `di_axum::serve`", Some(97.0)),
    ("The same, with three services in a request scope", None),
];

fn rate(port: &str) -> f64 {
    let report = output(Command::new("wrk").args(["-t1", "-c32", "-d1s", &format!("http://127.0.0.1:{port}/")]));
    assert!(!report.contains("Non-2xx"), "{report}");
    numbers_after(&report, "Requests/sec:")[0]
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn measure() {
    output(&mut cargo(root(), "build --release -p server"));
    let mut server = Command::new(root().join("target/release/server")).stdout(Stdio::piped()).spawn().unwrap();
    let ports = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let rounds = std::panic::catch_unwind(|| {
        (0..ROUNDS).map(|_| ports.split_whitespace().map(rate).collect()).collect::<Vec<Vec<f64>>>()
    });
    server.kill().and_then(|()| server.wait()).unwrap();
    let rounds = rounds.unwrap();

    println!("\n| One handler | Requests a second | Share | Target |\n| --- | --- | --- | --- |");
    for (position, (name, target)) in CONTENDERS.into_iter().enumerate() {
        // Each round is compared within itself, since the machine's speed drifts.
        let share = 100.0 * median(rounds.iter().map(|round| round[position] / round[0]));
        let verdict = |least| format!("≥ {least}%{}", if share < least { ", **missed**" } else { "" });
        let rate = median(rounds.iter().map(|round| round[position]));
        println!("| {name} | {rate:.0} | {share:.1}% | {} |", target.map(verdict).unwrap_or_default());
    }
}
