//! What the container costs when it is built. Each figure is the best of several interleaved rounds.

use std::process::Command;

use graph::{Graph, Public};

use crate::command::{numbers_after, output, seconds};
use crate::package::{Package, Wiring};
use crate::{compare, heading};

pub const THOUSAND: Graph = Graph(1000);
const SHAPES: [&str; 2] = ["100 public", "all public"];

fn contenders() -> [Package; 3] {
    [("by_hand", Wiring::ByHand), ("top", Wiring::Container(Public::TopLayer)), ("all", Wiring::Container(Public::All))]
        .map(|(name, wiring)| Package::application(name, THOUSAND, wiring, 0))
}

pub fn best<const N: usize>(rounds: usize, mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    (0..rounds).fold([f64::MAX; N], |best, _| {
        let measured = round();
        std::array::from_fn(|position| measured[position].min(best[position]))
    })
}

fn compare_shapes(what: &str, [by_hand, ours @ ..]: [f64; 3], unit: &str, target: f64) {
    for (shape, ours) in SHAPES.iter().zip(ours) {
        compare(&format!("{what}, {shape}"), (ours, by_hand), unit, target);
    }
}

pub fn debug_rebuild() {
    let mut packages = contenders();
    packages.iter().for_each(|package| drop(output(&mut package.cargo("run"))));
    let times = best(21, || {
        packages.each_mut().map(|package| {
            package.edit();
            seconds(&mut package.cargo("build"))
        })
    });
    heading("1,000 services against `OnceLock` by hand");
    compare_shapes("Debug rebuild after editing a body", times, "s", 1.15);
}

pub fn release_build() {
    let packages = contenders();
    // The first round also builds the dependencies.
    let times = best(3, || {
        packages.each_ref().map(|package| {
            package.clean("release");
            seconds(&mut package.cargo("build --release"))
        })
    });
    packages.iter().for_each(|package| drop(output(&mut package.cargo("run --release"))));
    heading("1,000 services against `OnceLock` by hand");
    compare_shapes("Clean release build of the application", times, "s", 1.25);
    compare_shapes("Stripped binary", packages.each_ref().map(Package::release_kilobytes), "kB", 1.25);
}

pub fn scale() {
    let [small, large] = [("thousand", THOUSAND), ("ten_thousand", Graph(10_000))]
        .map(|(name, graph)| Package::application(name, graph, Wiring::Container(Public::TopLayer), 0));
    small.clean("dev");
    output(&mut small.cargo("run"));

    let by_hand = Package::application("ten_thousand_by_hand", Graph(10_000), Wiring::ByHand, 0);
    let peaks = (peak_megabytes(&large, "true"), peak_megabytes(&by_hand, "true"));
    let (small_script, large_script) = (small.script_cost(), large.script_cost());

    heading("10,000 services");
    compare("Load to emit against 1,000, time", (large_script.0, small_script.0), "s", 12.0);
    compare("Load to emit against 1,000, memory", (large_script.1, small_script.1), "MB", 12.0);
    compare("rustc's memory against 4 GB", (peaks.0, 4000.0), "MB", 1.0);
    compare("The same, with only line tables", (peak_megabytes(&large, "line-tables-only"), 4000.0), "MB", 1.0);
    compare("rustc's memory against `OnceLock` by hand", peaks, "MB", 1.25);
}

/// Of the largest process in a clean debug build, with this much debug information.
fn peak_megabytes(package: &Package, debug: &str) -> f64 {
    package.clean("dev");
    let build = package.cargo("run");
    let mut timed = Command::new("/usr/bin/time");
    timed.args(["-f", "Peak: %M"]).arg(build.get_program()).args(build.get_args()).current_dir(package.folder());
    timed.envs(build.get_envs().filter_map(|(name, value)| Some((name, value?))));
    numbers_after(&output(timed.env("CARGO_PROFILE_DEV_DEBUG", debug)), "Peak:")[0] / 1e3
}
