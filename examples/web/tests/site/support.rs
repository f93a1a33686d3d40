//! A running site, and a visitor.

use std::process::Command;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use browser::Daemon;
use reqwest::blocking::{Client, RequestBuilder};
use reqwest::header::HeaderMap;
use tokio::runtime::Runtime;
use web::{Container, ContainerInit};
use web_kernel::Clock;

pub const PASSWORD: &str = "open sesame";

/// A clock that stands at the start of 1 March 2025 until it is moved.
#[derive(Default)]
pub struct TestClock(AtomicU64);

impl TestClock {
    pub fn advance(&self, seconds: u64) {
        self.0.fetch_add(seconds, Relaxed);
    }
}

impl Clock for TestClock {
    fn now(&self) -> SystemTime {
        UNIX_EPOCH + Duration::from_secs(1_740_787_200 + self.0.load(Relaxed))
    }
}

pub struct Answer {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
}

impl Answer {
    pub fn to(request: RequestBuilder) -> Self {
        let response = request.send().unwrap();
        Self { status: response.status().as_u16(), headers: response.headers().clone(), text: response.text().unwrap() }
    }

    #[track_caller]
    pub fn header(&self, name: &str) -> &str {
        self.headers[name].to_str().unwrap()
    }

    #[track_caller]
    pub fn assert_has(&self, status: u16, text: &str) -> &Self {
        assert!(self.status == status && self.text.contains(text), "{}, without `{text}`: {}", self.status, self.text);
        self
    }
}

pub struct Visitor {
    client: Client,
    pub url: String,
}

impl Visitor {
    fn new(url: String) -> Self {
        let client = Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none()).build().unwrap();
        Self { client, url }
    }

    pub fn request(&self, path: &str) -> RequestBuilder {
        self.client.get(format!("{}{path}", self.url))
    }

    pub fn get(&self, path: &str) -> Answer {
        Answer::to(self.request(path))
    }

    pub fn form(&self, path: &str, fields: &[(&str, &str)]) -> RequestBuilder {
        self.client.post(format!("{}{path}", self.url)).form(fields)
    }

    pub fn login_form(&self, password: &str) -> RequestBuilder {
        self.form("/login", &[("username", "demo"), ("password", password)])
    }

    pub fn log_in(&self, password: &str) -> Answer {
        Answer::to(self.login_form(password))
    }
}

/// The application within the test's process, so that it can have doubles.
pub struct Site {
    visitor: Visitor,
    pub runtime: Runtime,
    pub is_dev: bool,
}

impl Site {
    pub fn new(init: ContainerInit) -> Self {
        let runtime = Runtime::new().unwrap();
        let container = runtime.block_on(init.env("LOG_LEVEL", "off").build()).unwrap();
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let visitor = Visitor::new(format!("http://{}", listener.local_addr().unwrap()));
        let is_dev = container.server().environment == "dev";
        let server = di_axum::serve(listener, web::router(&container).unwrap(), container);
        runtime.spawn(server.until(std::future::pending()).into_future());
        Self { visitor, runtime, is_dev }
    }

    pub fn plain() -> Self {
        Self::new(Container::init())
    }
}

impl std::ops::Deref for Site {
    type Target = Visitor;

    fn deref(&self) -> &Visitor {
        &self.visitor
    }
}

pub fn program(variables: &[(&str, &str)]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_web"));
    command.env_clear().env("LISTEN", "127.0.0.1:0").envs(variables.iter().copied());
    command
}

/// The application as a process of its own.
pub fn instance(variables: &[(&str, &str)]) -> (Daemon, Visitor) {
    let (process, url) = Daemon::start(program(variables), "listening on");
    (process, Visitor::new(url))
}

/// Sends 30 wrong logins at once, spread over the visitors, and counts how many were checked and how many refused.
pub fn guess_in_parallel(visitors: &[&Visitor]) -> (usize, usize) {
    let statuses: Vec<_> = std::thread::scope(|threads| {
        let guesses = visitors.iter().cycle().take(30).map(|visitor| threads.spawn(|| visitor.log_in("wrong").status));
        guesses.collect::<Vec<_>>().into_iter().map(|guess| guess.join().unwrap()).collect()
    });
    let count = |wanted| statuses.iter().filter(|status| **status == wanted).count();
    (count(401), count(429))
}
