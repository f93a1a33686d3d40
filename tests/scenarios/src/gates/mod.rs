//! Async services that reach many eager ones through a plain service, and share one wait for those.

#[cfg(test)]
mod tests;

#[deny(clippy::pedantic)]
mod container {
    di_core::include_container!("gates");
}
