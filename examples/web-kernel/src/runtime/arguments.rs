//! Turns a request into the values that a controller asks for.

use std::any::{Any, TypeId, type_name};
use std::sync::Arc;

use async_trait::async_trait;
use axum::body::Body;
use axum::extract::{FromRequestParts, RawPathParams, Request};
use axum::http::request::Parts;
use di_core::Injectable;

use crate::HttpError;

/// A value of the argument's type, or `None` to let the next resolver try.
pub type Resolved = Option<Box<dyn Any + Send>>;

/// Makes one kind of argument from the request.
#[async_trait]
pub trait ValueResolver: Send + Sync {
    /// An error, such as a 404, ends the request.
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError>;
}

/// What a controller has asked for.
pub struct Argument<'a> {
    type_id: TypeId,
    /// The decoded part of the path that has the argument's name.
    pub text: Option<&'a str>,
    /// The request, without its body.
    pub request: &'a Parts,
}

impl Argument<'_> {
    /// Whether the controller wants a `T`.
    pub fn is<T: Any>(&self) -> bool {
        self.type_id == TypeId::of::<T>()
    }
}

/// A request, as a controller gets it.
pub struct Arguments {
    request: Parts,
    path: RawPathParams,
    body: Body,
    resolvers: Arc<[Arc<dyn ValueResolver>]>,
}

impl Arguments {
    pub(crate) async fn new(request: Request, resolvers: Arc<[Arc<dyn ValueResolver>]>) -> Result<Self, HttpError> {
        let (mut request, body) = request.into_parts();
        let path = RawPathParams::from_request_parts(&mut request, &()).await;
        let path = path.map_err(|rejection| HttpError::new(rejection.status(), rejection.body_text()))?;
        Ok(Self { request, path, body, resolvers })
    }

    /// The value of the first resolver that has one.
    ///
    /// # Errors
    ///
    /// A resolver fails, or none has a value.
    pub async fn get<T: Any>(&mut self, name: &str) -> Result<T, HttpError> {
        let missing = || HttpError::internal(format!("no resolver has a `{}` for `{name}`", type_name::<T>()));
        self.optional(name).await?.ok_or_else(missing)
    }

    /// Like [`get`](Self::get), for a value that may be absent.
    ///
    /// # Errors
    ///
    /// A resolver fails.
    // A body isn't `Sync`, so this future is `Send` only with `&mut self`.
    pub async fn optional<T: Any>(&mut self, name: &str) -> Result<Option<T>, HttpError> {
        let text = self.path.iter().find(|(key, _)| *key == name).map(|(_, text)| text);
        let argument = Argument { type_id: TypeId::of::<T>(), text, request: &self.request };
        for resolver in self.resolvers.iter() {
            if let Some(value) = resolver.resolve(&argument).await? {
                let mismatch = |_| HttpError::internal(format!("the value for `{name}` is no `{}`", type_name::<T>()));
                return value.downcast().map(|value| Some(*value)).map_err(mismatch);
            }
        }
        Ok(None)
    }

    pub(crate) fn path_texts(&self) -> Vec<(String, String)> {
        self.path.iter().map(|(name, text)| (name.to_owned(), text.to_owned())).collect()
    }

    /// The whole request, for its headers or one of axum's extractors.
    pub fn into_request(self) -> Request {
        Request::from_parts(self.request, self.body)
    }
}

/// Resolves a `String` from the path.
#[derive(Injectable)]
#[di(tag("value_resolver", priority = -100))]
pub struct PathText;

#[async_trait]
impl ValueResolver for PathText {
    async fn resolve(&self, argument: &Argument<'_>) -> Result<Resolved, HttpError> {
        Ok(argument.text.filter(|_| argument.is::<String>()).map(|text| Box::new(text.to_owned()) as _))
    }
}

#[async_trait]
impl crate::PathResolver<String> for PathText {
    async fn resolve(&self, text: &str) -> Result<String, HttpError> {
        Ok(text.to_owned())
    }
}
