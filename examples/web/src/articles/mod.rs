//! The articles, and where they are kept.

mod cache;
mod sqlite;
pub(crate) mod views;

pub use cache::CachingRepository;
use jiff::civil::Date;
pub use sqlite::{SqliteRepository, connect};
use web_kernel::async_trait;

/// One article.
#[derive(Clone)]
pub struct Article {
    /// Its number in URLs.
    pub id: i64,
    /// Its heading.
    pub title: String,
    /// Plain text.
    pub text: String,
    /// The day from which it is listed.
    pub published: Date,
}

/// Finds articles.
#[async_trait]
pub trait Repository: Send + Sync {
    /// The article with this id.
    async fn find(&self, id: i64) -> sqlx::Result<Option<Article>>;

    /// The latest articles as of this day, newest first.
    async fn published_until(&self, day: Date) -> sqlx::Result<Vec<Article>>;
}
