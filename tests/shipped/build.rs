//! Generates a container for each folder of `src`.

use di_build::ContainerBuilder;

fn main() {
    let builder = |name: &str| {
        let mut container = ContainerBuilder::new();
        container.set_environment("dev").load(format!("src/{name}/services.yaml"));
        container
    };
    builder("events").add_bundle(di_events::EventsBundle).generate_as("events");
    builder("console").add_bundle(di_console::ConsoleBundle).generate_as("console");
    builder("profiler")
        .add_bundle(di_profiler::ProfilerBundle)
        .add_bundle(di_events::EventsBundle)
        .generate_as("profiler");
    builder("kernel")
        .add_bundle(throttle_bundle::ThrottleBundle)
        .add_bundle(profiler_bundle::ProfilerBundle)
        .generate_as("kernel");
}
