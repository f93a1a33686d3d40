use std::net::{IpAddr, SocketAddr};

use async_trait::async_trait;
use axum::extract::ConnectInfo;
use axum::http::HeaderMap;
use axum::http::request::Parts;
use ipnet::IpNet;

use crate::{Argument, HttpError, Resolved, ValueResolver};

/// Resolves an `IpAddr` as the client's address. `X-Forwarded-For` counts only as far as trusted proxies wrote it.
pub struct ClientAddress {
    trusted_proxies: Vec<IpNet>,
}

impl ClientAddress {
    /// Takes addresses and networks, such as `10.0.0.0/8`.
    ///
    /// # Errors
    ///
    /// One is neither.
    pub fn new(trusted_proxies: Vec<String>) -> Result<Self, String> {
        let parse = |(position, text): (usize, &String)| {
            let network = text.trim().parse().or_else(|_| text.trim().parse::<IpAddr>().map(IpNet::from));
            network.map_err(|_| format!("entry {} of `web.trusted_proxies` is no address or network", position + 1))
        };
        Ok(Self { trusted_proxies: trusted_proxies.iter().enumerate().map(parse).collect::<Result<_, _>>()? })
    }

    /// Each proxy appends the address that it saw, so the list is read from its end while the speaker is trusted.
    fn behind(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").iter();
        let mut hops = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b',')).rev();
        let mut client = peer.to_canonical();
        while self.trusted_proxies.iter().any(|network| network.contains(&client)) {
            let Some(hop) = hops.next().and_then(parse_hop) else { break };
            client = hop.to_canonical();
        }
        client
    }
}

/// Some proxies write the port too.
fn parse_hop(hop: &[u8]) -> Option<IpAddr> {
    let text = str::from_utf8(hop).ok()?.trim();
    text.parse().or_else(|_| text.parse().map(|address: SocketAddr| address.ip())).ok()
}

#[async_trait]
impl ValueResolver for ClientAddress {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        let peer = argument.request.extensions.get::<ConnectInfo<SocketAddr>>().filter(|_| argument.is::<IpAddr>());
        Ok(peer.map(|peer| Box::new(self.behind(peer.ip(), &argument.request.headers)) as _))
    }
}

#[async_trait]
impl crate::Resolver<IpAddr> for ClientAddress {
    async fn resolve(&self, request: &Parts) -> Result<IpAddr, HttpError> {
        let peer = request.extensions.get::<ConnectInfo<SocketAddr>>();
        let peer = peer.ok_or_else(|| HttpError::internal("the server doesn't tell the client's address"))?;
        Ok(self.behind(peer.ip(), &request.headers))
    }
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;

    use super::*;

    fn client(peer: &str, lines: &[&[u8]]) -> String {
        let mut headers = HeaderMap::new();
        for line in lines {
            headers.append("x-forwarded-for", HeaderValue::from_bytes(line).unwrap());
        }
        let resolver = ClientAddress::new(vec!["10.0.0.0/8".into(), "::1".into()]).unwrap();
        resolver.behind(peer.parse().unwrap(), &headers).to_string()
    }

    #[test]
    fn only_what_trusted_proxies_wrote_counts() {
        assert_eq!(client("192.0.2.1", &[b"198.51.100.1"]), "192.0.2.1");
        assert_eq!(client("10.0.0.1", &[b"198.51.100.1, 192.0.2.1, 10.0.0.2"]), "192.0.2.1");
        assert_eq!(client("::1", &[b"198.51.100.1", b"192.0.2.1:5000"]), "192.0.2.1");
        assert_eq!(client("::ffff:10.0.0.1", &[b"\xff, ::ffff:192.0.2.1"]), "192.0.2.1");
    }

    #[test]
    fn a_proxy_that_names_nobody_is_the_client() {
        assert_eq!(client("10.0.0.1", &[]), "10.0.0.1");
        assert_eq!(client("10.0.0.1", &[b"198.51.100.1, unknown"]), "10.0.0.1");
    }

    #[test]
    fn a_proxy_must_be_an_address() {
        let error = ClientAddress::new(vec!["::1".into(), "nginx".into()]).err().unwrap();
        assert_eq!(error, "entry 2 of `web.trusted_proxies` is no address or network");
    }
}
