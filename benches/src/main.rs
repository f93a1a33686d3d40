//! Prints the tables of `docs/performance.md`. Name parts to run only those: `run`, `events`, `web`, `rebuild`, `release`,
//! `script`, `libraries`, `scale`, `shapes`, `cold`, `cold-server`, `editor`.

mod build_time;
mod cold;
mod command;
mod editor;
mod edits;
mod events;
mod libraries;
mod package;
mod run_time;
mod shapes;
mod web;

const PARTS: [(&str, fn()); 12] = [
    ("run", run_time::measure),
    ("events", events::measure),
    ("web", web::measure),
    ("rebuild", build_time::debug_rebuild),
    ("release", build_time::release_build),
    ("script", edits::measure),
    ("libraries", libraries::measure),
    ("scale", build_time::scale),
    ("shapes", shapes::measure),
    ("cold", cold::small),
    ("cold-server", cold::server),
    ("editor", editor::measure),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = wanted.iter().find(|wanted| PARTS.iter().all(|(name, _)| name != wanted)) {
        eprintln!("there is no part `{unknown}`; the parts are {}", PARTS.map(|(name, _)| name).join(", "));
        std::process::exit(2);
    }
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            measure();
        }
    }
}

/// Starts a table whose rows come from [`compare`].
fn heading(title: &str) {
    println!("\n| {title} | Ours | Baseline | Ratio | Target |\n| --- | --- | --- | --- | --- |");
}

fn compare(what: &str, (ours, baseline): (f64, f64), unit: &str, target: f64) {
    let verdict = if ours <= baseline * target { "" } else { ", **missed**" };
    let digits = if baseline < 10.0 { 2 } else { 0 };
    let ratio = ours / baseline;
    println!("| {what} | {ours:.digits$} {unit} | {baseline:.digits$} {unit} | {ratio:.2}× | ≤ {target}×{verdict} |");
}
