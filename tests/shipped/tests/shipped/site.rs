//! A router on a loopback port.

use std::net::SocketAddr;

use reqwest::blocking::{Client, RequestBuilder};
use tokio::runtime::Runtime;

pub struct Site {
    pub url: String,
    pub client: Client,
    _runtime: Runtime,
}

pub struct Answer {
    pub status: u16,
    pub token: String,
    pub link: String,
    pub text: String,
}

impl Site {
    pub fn new(runtime: Runtime, router: axum::Router) -> Self {
        let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        runtime.spawn(axum::serve(listener, router.into_make_service_with_connect_info::<SocketAddr>()).into_future());
        Self { url, client: Client::builder().no_proxy().build().unwrap(), _runtime: runtime }
    }

    pub fn request(&self, path: &str) -> RequestBuilder {
        self.client.get(format!("{}{path}", self.url))
    }

    pub fn get(&self, path: &str) -> Answer {
        send(self.request(path))
    }
}

pub fn send(request: RequestBuilder) -> Answer {
    let response = request.send().unwrap();
    let header = |name| response.headers().get(name).map_or("", |it| it.to_str().unwrap()).to_owned();
    let (token, link) = (header("x-debug-token"), header("x-debug-token-link"));
    Answer { status: response.status().as_u16(), token, link, text: response.text().unwrap() }
}
