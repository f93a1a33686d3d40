//! Lists what the bundles give a build script, and generates the containers that `include_container!` needs.

const fn bundle_with_settings<B: di_build::Bundle<Config = Settings>, Settings>(_: &B) {}

const _: () = {
    bundle_with_settings::<_, profiler_bundle::Settings>(&profiler_bundle::ProfilerBundle);
    bundle_with_settings::<_, throttle_bundle::Settings>(&throttle_bundle::ThrottleBundle);
    bundle_with_settings::<_, web_kernel::Settings>(&web_kernel::KernelBundle);
};

fn main() {
    let container = di_build::ContainerBuilder::new();
    container.generate();
    container.generate_as("named");
}
