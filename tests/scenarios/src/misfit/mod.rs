//! A value that only `Deserialize` can judge.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("misfit");
}

#[derive(serde::Deserialize)]
pub enum Level {
    Quiet,
}

#[derive(di_core::Injectable)]
pub struct Logger(Level);

#[derive(di_core::Injectable)]
pub struct Inspector(di_core::Lazy<Logger>);
