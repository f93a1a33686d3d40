use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};

/// A server in a process of its own, which is killed when this is dropped.
pub struct Daemon(Child);

impl Daemon {
    /// Waits until it prints `marker`, and gives the rest of that line too.
    #[track_caller]
    pub fn start(mut command: Command, marker: &str) -> (Self, String) {
        let (reader, writer) = io::pipe().unwrap();
        let child = command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer).spawn();
        let daemon = Self(child.unwrap_or_else(|error| panic!("cannot start {:?}: {error}", command.get_program())));
        // It holds the pipe open.
        drop(command);
        let (mut reader, mut printed) = (BufReader::new(reader), String::new());
        while reader.read_line(&mut printed).unwrap() > 0 {
            if let Some((_, rest)) = printed.split_once(marker) {
                std::thread::spawn(move || io::copy(&mut reader, &mut io::sink()));
                return (daemon, rest.trim().to_owned());
            }
        }
        panic!("it ended before it said `{marker}`:\n{printed}");
    }

    /// That of its process.
    pub fn id(&self) -> u32 {
        self.0.id()
    }

    /// Sends it SIGTERM, and waits for its end.
    pub fn terminate(mut self) -> ExitStatus {
        assert!(Command::new("sh").arg("-c").arg(format!("kill -TERM {}", self.0.id())).status().unwrap().success());
        self.0.wait().unwrap()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
