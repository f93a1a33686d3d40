fn main() {
    di_build::compile("services.yaml");
}
