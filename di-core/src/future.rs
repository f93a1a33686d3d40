//! The little that async construction needs, so that no runtime is.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

use crate::Error;

/// Each construction is boxed and erased: nested futures would grow with the depth of the graph.
pub type BoxFuture<'a, T> = Pin<Box<dyn Future<Output = Result<T, Error>> + Send + 'a>>;

/// The result of a method that is `async` in some containers. The others pay for no future.
pub enum Eventually<'a, T> {
    /// The method was plain.
    Now(Result<T, Error>),
    /// The method was `async`.
    Later(BoxFuture<'a, T>),
}

/// Boxes a future, and tells the compiler its error type.
pub fn boxed<'a, T>(future: impl Future<Output = Result<T, Error>> + Send + 'a) -> BoxFuture<'a, T> {
    Box::pin(future)
}

/// A step of [`all`] whose value stays in its slot.
pub fn step<'a, T>(future: impl Future<Output = Result<T, Error>> + Send + 'a) -> BoxFuture<'a, ()> {
    Box::pin(async move { future.await.map(drop) })
}

/// A [`step`] that does nothing unless it is needed.
pub fn step_if<'a, T>(
    is_needed: bool,
    future: impl Future<Output = Result<T, Error>> + Send + 'a,
) -> BoxFuture<'a, ()> {
    if is_needed { step(future) } else { Box::pin(std::future::ready(Ok(()))) }
}

/// A step of [`all`] whose value is read with [`delivered`].
pub fn deliver<'a, T: Send>(into: &'a mut Option<T>, future: BoxFuture<'a, T>) -> BoxFuture<'a, ()> {
    step(async move { Ok(into.replace(future.await?)) })
}

/// The value of a [`deliver`] that has finished.
pub fn delivered<T>(value: Option<T>) -> T {
    value.expect("the step has finished")
}

/// Runs the steps concurrently. The first failure cancels the rest.
pub async fn all(mut steps: Vec<BoxFuture<'_, ()>>) -> Result<(), Error> {
    poll_fn(|context| {
        let mut failure = None;
        steps.retain_mut(|step| {
            failure.is_some() || step.as_mut().poll(context).map(|result| failure = result.err()).is_pending()
        });
        match failure {
            Some(error) => Poll::Ready(Err(error)),
            None if steps.is_empty() => Poll::Ready(Ok(())),
            None => Poll::Pending,
        }
    })
    .await
}

/// Finishes a future that the build script knows to have nothing to wait for.
pub fn at_once<T>(future: impl Future<Output = Result<T, Error>>) -> Result<T, Error> {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => Err(Error::refused("an async step was left unfinished")),
    }
}
