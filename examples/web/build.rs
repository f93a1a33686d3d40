//! Generates the container.

fn main() {
    let mut container = di_build::ContainerBuilder::new();
    container.add_bundle(web_kernel::KernelBundle).add_bundle(throttle_bundle::ThrottleBundle);
    container.add_bundle(di_profiler::ProfilerBundle);
    container.load_project("config/services.yaml").generate();
}
