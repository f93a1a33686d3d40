use std::sync::Arc;

use web::Container;
use web_kernel::Clock;

use crate::support::{Answer, PASSWORD, Site, TestClock, guess_in_parallel};

#[test]
fn only_the_right_pair_logs_in_until_logout() {
    let site = Site::plain();
    site.log_in("wrong").assert_has(401, "The username or the password is wrong.");
    assert_eq!(Answer::to(site.form("/login", &[("username", "nobody"), ("password", PASSWORD)])).status, 401);
    assert_eq!(Answer::to(site.form("/login", &[("username", "demo")])).status, 422);

    let welcome = site.log_in(PASSWORD);
    let cookie = welcome.header("set-cookie").split(';').next().unwrap();
    let home = || Answer::to(site.request("/").header("cookie", cookie));
    home().assert_has(200, "Logged in as demo");
    Answer::to(site.form("/logout", &[]).header("cookie", cookie));
    assert!(!home().text.contains("Logged in"));
}

#[test]
fn ten_failures_shut_an_address_out_for_an_hour() {
    let clock = Arc::new(TestClock::default());
    let site = Site::new(Container::init().replace::<dyn Clock>(clock.clone()));
    assert_eq!(guess_in_parallel(&[&site]), (10, 20));
    clock.advance(600);
    assert_eq!(site.log_in(PASSWORD).assert_has(429, "Too many logins").header("retry-after"), "3000");
    clock.advance(3000);
    assert_eq!(site.log_in(PASSWORD).status, 303);
}

#[test]
fn a_forwarded_address_counts_only_from_a_trusted_proxy() {
    for (proxies, expected) in [("", 429), ("127.0.0.1", 401)] {
        let site = Site::new(Container::init().env("TRUSTED_PROXIES", proxies));
        let guess = |n| Answer::to(site.login_form("wrong").header("x-forwarded-for", format!("192.0.2.{n}"))).status;
        assert!((0..10).all(|n| guess(n) == 401));
        assert_eq!(guess(10), expected);
    }
}
