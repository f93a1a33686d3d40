//! The application, over HTTP on a loopback port. The tests hold in `dev` and in `prod`, and `.ci/run` runs both.

mod build;
mod login;
mod pages;
mod process;
mod profiler;
mod support;
