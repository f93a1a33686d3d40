use std::sync::Arc;

use askama::Template;
use axum::body::Body;
use axum::http::header::USER_AGENT;
use axum::http::request::Parts;
use axum::response::Response;
use di_core::Injectable;
use di_events::AsyncDispatcher;
use jiff::civil::Date;
use web_kernel::{Action, HttpError, Input, async_trait};

use super::page;
use crate::articles::views::ArticleViewed;
use crate::articles::{Article, Repository};
use crate::security::User;

#[derive(Injectable)]
#[di(tag("route", path = "/"), tag("route", path = "/archive/{day}"))]
pub struct ListArticles {
    day: Input<Date>,
    user: Input<Option<User>>,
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
impl Action for ListArticles {
    async fn handle(&self, request: Parts, _: Body) -> Result<Response, HttpError> {
        let day = self.day.get(&request).await?;
        let articles = self.articles.published_until(day).await?;
        page(&ListView { user: self.user.get(&request).await?, day, articles })
    }
}

#[derive(Injectable)]
#[di(tag("route", path = "/articles/{article}"))]
pub struct ShowArticle {
    article: Input<Article>,
    user: Input<Option<User>>,
    viewed: AsyncDispatcher<ArticleViewed>,
}

#[derive(Template)]
#[template(path = "article.html")]
struct ArticleView {
    user: Option<User>,
    article: Article,
    views: Option<u64>,
}

#[async_trait]
impl Action for ShowArticle {
    async fn handle(&self, request: Parts, _: Body) -> Result<Response, HttpError> {
        let article = self.article.get(&request).await?;
        let user = self.user.get(&request).await?;
        let user_agent = request.headers.get(USER_AGENT).and_then(|it| it.to_str().ok()).unwrap_or_default().into();
        let mut viewed = ArticleViewed { id: article.id, user_agent, views: None };
        self.viewed.dispatch(&mut viewed).await?;
        page(&ArticleView { user, article, views: viewed.views })
    }
}
