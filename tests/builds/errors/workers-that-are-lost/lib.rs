di_core::include_container!("worker");

pub struct Job;

impl Job {
    pub fn work(&self) {}

    pub fn report(&self) -> std::process::ExitCode {
        std::process::ExitCode::FAILURE
    }

    pub fn spawn(&self) -> std::thread::JoinHandle<()> {
        std::thread::spawn(|| {})
    }

    pub fn twice(&self) -> Result<std::io::Result<()>, String> {
        Ok(Ok(()))
    }
}
