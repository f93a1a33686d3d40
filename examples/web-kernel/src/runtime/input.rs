//! Controllers whose arguments are fields, so that the build can check that each has a resolver.

use std::sync::Arc;

use async_trait::async_trait;
use axum::body::Body;
use axum::http::request::Parts;
use axum::response::Response;

use crate::{Arguments, Controller, HttpError};

/// Answers the requests of its `route` tags. It is built on its first request.
#[async_trait]
pub trait Action: Send + Sync {
    /// Answers one request. Its [`Input`] fields take their values from `request`.
    async fn handle(&self, request: Parts, body: Body) -> Result<Response, HttpError>;
}

#[async_trait]
impl<A: Action> Controller for A {
    async fn handle(&self, arguments: Arguments) -> Result<Response, HttpError> {
        let texts = PathTexts(arguments.path_texts());
        let (mut request, body) = arguments.into_request().into_parts();
        request.extensions.insert(texts);
        Action::handle(self, request, body).await
    }
}

/// The decoded parts of the path, by their names in the route.
#[derive(Clone)]
struct PathTexts(Vec<(String, String)>);

/// Makes a `T` of the part of the path that has the input's name.
#[async_trait]
pub trait PathResolver<T>: Send + Sync {
    /// An error, such as a 404, ends the request.
    async fn resolve(&self, text: &str) -> Result<T, HttpError>;
}

/// Makes a `T` where the path doesn't. A value that may be absent is an `Option`.
#[async_trait]
pub trait Resolver<T>: Send + Sync {
    /// An error, such as a 403, ends the request.
    async fn resolve(&self, request: &Parts) -> Result<T, HttpError>;
}

/// One argument of a controller. The field's name is that of its part of the path, if it comes from there.
pub struct Input<T: 'static> {
    name: &'static str,
    of_path: Option<Arc<dyn PathResolver<T>>>,
    otherwise: Option<Arc<dyn Resolver<T>>>,
}

impl<T> Input<T> {
    /// The bundle's pass calls this, after checking that every route of the controller has a value for it.
    pub fn new(
        name: &'static str,
        of_path: Option<Arc<dyn PathResolver<T>>>,
        otherwise: Option<Arc<dyn Resolver<T>>>,
    ) -> Self {
        Self { name, of_path, otherwise }
    }

    /// Its value for this request.
    ///
    /// # Errors
    ///
    /// Its resolver fails.
    pub async fn get(&self, request: &Parts) -> Result<T, HttpError> {
        let mut texts = request.extensions.get::<PathTexts>().into_iter().flat_map(|texts| &texts.0);
        let text = texts.find(|(name, _)| name == self.name).map(|(_, text)| text);
        match (text.zip(self.of_path.as_ref()), &self.otherwise) {
            (Some((text, resolver)), _) => resolver.resolve(text).await,
            (None, Some(resolver)) => resolver.resolve(request).await,
            (None, None) => {
                Err(HttpError::internal(format!("this request didn't come by a route with `{}`", self.name)))
            }
        }
    }
}
