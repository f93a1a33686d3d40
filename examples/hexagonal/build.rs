//! Generates the container.

fn main() {
    di_build::compile("config/services.yaml");
}
