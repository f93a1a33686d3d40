use std::sync::Arc;

use askama::Template;
use axum::http::header::USER_AGENT;
use axum::response::Response;
use di_core::Injectable;
use jiff::civil::Date;
use web_kernel::{Arguments, Controller, Dispatcher, HttpError, async_trait};

use super::page;
use crate::articles::views::ArticleViewed;
use crate::articles::{Article, Repository};
use crate::security::User;

#[derive(Injectable)]
#[di(tag("route", path = "/"), tag("route", path = "/archive/{day}"))]
pub struct ListArticles {
    articles: Arc<dyn Repository>,
}

#[derive(Template)]
#[template(path = "articles.html")]
struct ListView {
    user: Option<User>,
    day: Date,
    articles: Vec<Article>,
}

#[async_trait]
impl Controller for ListArticles {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        let day = arguments.get("day").await?;
        let articles = self.articles.published_until(day).await?;
        page(&ListView { user: arguments.optional("user").await?, day, articles })
    }
}

#[derive(Injectable)]
#[di(tag("route", path = "/articles/{article}"))]
pub struct ShowArticle {
    events: Arc<Dispatcher>,
}

#[derive(Template)]
#[template(path = "article.html")]
struct ArticleView {
    user: Option<User>,
    article: Article,
    views: Option<u64>,
}

#[async_trait]
impl Controller for ShowArticle {
    async fn handle(&self, mut arguments: Arguments) -> Result<Response, HttpError> {
        let article: Article = arguments.get("article").await?;
        let user = arguments.optional("user").await?;
        let (request, _) = arguments.into_request().into_parts();
        let user_agent = request.headers.get(USER_AGENT).and_then(|it| it.to_str().ok()).unwrap_or_default().into();
        let viewed = self.events.dispatch(ArticleViewed { id: article.id, user_agent, views: None }).await?;
        page(&ArticleView { user, article, views: viewed.views })
    }
}
