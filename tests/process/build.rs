//! Generates the container of each entry.

fn main() {
    di_build::compile("services.yaml");
}
