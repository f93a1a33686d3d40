//! Generates the container of the package in the working directory, and prints its own time and peak memory.

fn main() {
    let start = std::time::Instant::now();
    let mut container = di_build::ContainerBuilder::for_package(std::env::current_dir().unwrap());
    if let Err(faults) = container.load("services.yaml").compile() {
        eprintln!("{faults}");
        std::process::exit(1);
    }
    println!("Seconds: {}\n{}", start.elapsed().as_secs_f64(), std::fs::read_to_string("/proc/self/status").unwrap());
}
