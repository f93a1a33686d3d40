//! Who may see the profiles.

use std::net::{IpAddr, SocketAddr};

use axum::extract::ConnectInfo;
use axum::http::header::{FORWARDED, HOST};
use axum::http::request::Parts;
use axum::http::uri::Authority;
use ipnet::IpNet;

/// Admits clients by their addresses, and by the name that they ask for.
pub struct Access {
    clients: Vec<IpNet>,
    hosts: Vec<String>,
}

impl Access {
    /// Takes addresses and networks such as `10.0.0.0/8`, and host names.
    ///
    /// # Errors
    ///
    /// A client is neither.
    pub fn new(clients: Vec<String>, hosts: Vec<String>) -> Result<Self, String> {
        let parse = |(position, text): (usize, &String)| {
            let network = text.trim().parse().or_else(|_| text.trim().parse::<IpAddr>().map(IpNet::from));
            network
                .map_err(|_| format!("entry {} of `profiler.allowed_clients` is no address or network", position + 1))
        };
        Ok(Self { clients: clients.iter().enumerate().map(parse).collect::<Result<_, _>>()?, hosts })
    }

    /// The error says why not, and what to change.
    pub(super) fn check(&self, request: &Parts) -> Result<(), &'static str> {
        let Some(ConnectInfo(peer)) = request.extensions.get::<ConnectInfo<SocketAddr>>() else {
            return Err("The client's address is unknown. Serve the router with `di_axum::serve`, or with \
                        `into_make_service_with_connect_info::<SocketAddr>()`.");
        };
        // A proxy on this machine would make every client look local.
        let mut addresses = forwarded_for(request).into_iter().chain([Some(peer.ip())]);
        if !addresses.all(|address| address.is_some_and(|address| self.admits(address))) {
            return Err("The profiler answers only loopback clients, and those in `profiler.allowed_clients`.");
        }
        // A foreign page can point its own name at this machine, and then read what that name serves.
        if !host(request).is_none_or(|host| self.is_own_name(&host)) {
            return Err("The profiler answers only as `localhost`, an address, or a name in `profiler.allowed_hosts`.");
        }
        Ok(())
    }

    fn admits(&self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        address.is_loopback() || self.clients.iter().any(|network| network.contains(&address))
    }

    fn is_own_name(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host().to_ascii_lowercase();
        name == "localhost"
            || name.ends_with(".localhost")
            || address(&name).is_some()
            || self.hosts.iter().any(|allowed| allowed.trim().eq_ignore_ascii_case(&name))
    }
}

/// The name and the port that the client asked for.
pub fn host(request: &Parts) -> Option<String> {
    let in_header = request.headers.get(HOST).map(|host| String::from_utf8_lossy(host.as_bytes()).into_owned());
    in_header.or_else(|| Some(request.uri.authority()?.to_string()))
}

/// Each client that a proxy names, or `None` for one that is no address.
pub fn forwarded_for(request: &Parts) -> Vec<Option<IpAddr>> {
    let mut clients = Vec::new();
    for name in [FORWARDED.as_str(), "x-forwarded-for", "x-real-ip"] {
        for line in request.headers.get_all(name) {
            for hop in String::from_utf8_lossy(line.as_bytes()).to_ascii_lowercase().split(',') {
                let named = hop.split(';').find_map(|pair| pair.trim().strip_prefix("for="));
                clients.push(address(named.unwrap_or(hop).trim().trim_matches('"')));
            }
        }
    }
    clients
}

fn address(text: &str) -> Option<IpAddr> {
    let with_port = || text.parse().ok().map(|address: SocketAddr| address.ip());
    text.trim_matches(['[', ']']).parse().ok().or_else(with_port)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn admits(peer: &str, headers: &[(&str, &str)]) -> bool {
        let peer = ConnectInfo(SocketAddr::new(peer.parse().unwrap(), 1));
        let request = headers.iter().fold(axum::http::Request::builder(), |it, (name, value)| it.header(*name, *value));
        let access = Access::new(vec!["10.0.0.0/8".into()], vec!["shop.test".into()]).unwrap();
        access.check(&request.extension(peer).body(()).unwrap().into_parts().0).is_ok()
    }

    #[test]
    fn only_loopback_and_listed_clients_get_in() {
        let peers = ["127.0.0.1", "::1", "::ffff:127.0.0.1", "10.1.2.3", "192.0.2.1"];
        assert_eq!(peers.map(|peer| admits(peer, &[])), [true, true, true, true, false]);
    }

    #[test]
    fn a_local_proxy_does_not_make_its_clients_local() {
        for header in [
            ("x-forwarded-for", "127.0.0.1, 192.0.2.1"),
            ("x-real-ip", "192.0.2.1"),
            ("forwarded", "proto=https;For=\"[2001:db8::1]:80\""),
            ("forwarded", "for=unknown"),
        ] {
            assert!(!admits("127.0.0.1", &[header]), "{header:?}");
        }
        assert!(admits(
            "127.0.0.1",
            &[("x-forwarded-for", "10.0.0.7:5000"), ("forwarded", "for=\"[::1]\";proto=http")]
        ));
        assert!(!admits("192.0.2.1", &[("x-forwarded-for", "127.0.0.1")]));
    }

    #[test]
    fn only_the_machine_s_own_names_are_answered() {
        let hosts = ["localhost:8000", "app.localhost", "[::1]:80", "Shop.test", "other.test", "localhost.other.test"];
        assert_eq!(hosts.map(|host| admits("::1", &[("host", host)])), [true, true, true, true, false, false]);
    }
}
