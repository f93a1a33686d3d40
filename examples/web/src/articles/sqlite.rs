use di_core::Injectable;
use jiff::civil::Date;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};
use sqlx::{ConnectOptions, SqlitePool};
use web_kernel::async_trait;

use super::{Article, Repository};

/// Opens the database, and gives a new one its table and sample articles.
///
/// # Errors
///
/// The URL is malformed, or the file can't be opened.
pub async fn connect(url: &str) -> Result<SqlitePool, sqlx::Error> {
    let options = url.parse::<SqliteConnectOptions>()?.create_if_missing(true);
    // A database in memory ends with its last connection, and the pool drops one whose request is abandoned. So this one
    // is never used, and lives in a callback for as long as the pool does.
    let anchor = options.connect().await?;
    let keep_anchor = SqlitePoolOptions::new().after_connect(move |_, _| {
        let _ = &anchor;
        Box::pin(async { Ok(()) })
    });
    let pool = keep_anchor.connect_with(options).await?;
    sqlx::query(include_str!("schema.sql")).execute(&pool).await?;
    Ok(pool)
}

/// Reads the table `articles`.
#[derive(Injectable)]
pub struct SqliteRepository {
    pool: SqlitePool,
}

#[async_trait]
impl Repository for SqliteRepository {
    async fn find(&self, id: i64) -> sqlx::Result<Option<Article>> {
        let query = sqlx::query_as("SELECT id, title, text, published FROM articles WHERE id = ?");
        query.bind(id).fetch_optional(&self.pool).await?.map(article).transpose()
    }

    async fn published_until(&self, day: Date) -> sqlx::Result<Vec<Article>> {
        let query = sqlx::query_as(
            "SELECT id, title, text, published FROM articles WHERE published <= ? ORDER BY published DESC LIMIT 20",
        );
        query.bind(day.to_string()).fetch_all(&self.pool).await?.into_iter().map(article).collect()
    }
}

fn article((id, title, text, published): (i64, String, String, String)) -> sqlx::Result<Article> {
    Ok(Article { id, title, text, published: published.parse().map_err(sqlx::Error::decode)? })
}
