use anyhow::Result;

pub trait Publishing {
    fn publish(&self, title: &str) -> impl Future<Output = Result<()>>;
    fn titles(&self) -> impl Future<Output = Result<Vec<String>>>;
}

pub trait Repository {
    fn save(&self, title: &str, at: i64) -> impl Future<Output = Result<()>>;
    fn titles(&self) -> impl Future<Output = Result<Vec<String>>>;
}

pub trait Notifier {
    fn notify(&self, text: String) -> impl Future<Output = Result<()>>;
}

pub trait Moderator {
    fn check(&self, title: &str) -> Result<()>;
}

pub trait Clock {
    /// Seconds since 1970.
    fn now(&self) -> i64;
}

pub trait Metrics {
    fn count(&self, event: &'static str);
    fn report(&self) -> String;
}
