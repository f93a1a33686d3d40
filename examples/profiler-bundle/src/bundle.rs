//! The half that runs in the application's build script.

use di_build::{Bundle, ContainerBuilder, Error, OtherBundles, Value};

/// It has none of its own. Those under `profiler` are `di-profiler`'s.
#[derive(di_config::Config)]
pub struct Settings {}

/// Adds `di-profiler`, and hooks it into the kernel.
pub struct ProfilerBundle;

impl Bundle for ProfilerBundle {
    type Config = Settings;
    const KEY: &str = "kernel_profiler";
    const FOLDER: &str = env!("CARGO_MANIFEST_DIR");

    fn add_dependencies(&self, container: &mut ContainerBuilder) {
        container.add_bundle(web_kernel::KernelBundle).add_bundle(di_profiler::ProfilerBundle);
    }

    fn prepend(&self, _: &Settings, others: &mut OtherBundles) {
        others.prepend("profiler", Value::map([("enabled", true)]));
    }

    fn load(&self, _: Settings, container: &mut ContainerBuilder) -> Result<(), Error> {
        container.add_pass(hide_accessor);
        Ok(())
    }
}

/// The application may have a `profiler()` of its own.
fn hide_accessor(container: &mut ContainerBuilder) -> Result<(), Error> {
    container.definition_mut("crate::di_profiler::Profiler")?.set_public(false).set_eager(false);
    Ok(())
}
