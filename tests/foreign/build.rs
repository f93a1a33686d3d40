//! Generates the containers.

fn main() {
    di_build::compile("config/services.yaml");
    for name in ["libraries", "signatures"] {
        di_build::ContainerBuilder::new().load(format!("config/{name}.yaml")).generate_as(name);
    }
}
