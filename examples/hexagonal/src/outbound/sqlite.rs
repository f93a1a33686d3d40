use anyhow::Result;
use sqlx::SqlitePool;
use sqlx::sqlite::SqlitePoolOptions;

use crate::Repository;

#[di_core::factory(eager, shutdown = "close")]
pub async fn pool(#[di(value = "%env(DATABASE_URL)%")] url: &str) -> sqlx::Result<SqlitePool> {
    let pool = SqlitePoolOptions::new().max_connections(1).connect(url).await?;
    sqlx::query("CREATE TABLE IF NOT EXISTS posts (title TEXT NOT NULL, at INTEGER NOT NULL)").execute(&pool).await?;
    Ok(pool)
}

pub struct Sqlite {
    pub pool: SqlitePool,
}

impl Repository for Sqlite {
    async fn save(&self, title: &str, at: i64) -> Result<()> {
        sqlx::query("INSERT INTO posts VALUES (?, ?)").bind(title).bind(at).execute(&self.pool).await?;
        Ok(())
    }

    async fn titles(&self) -> Result<Vec<String>> {
        Ok(sqlx::query_scalar("SELECT title FROM posts ORDER BY rowid").fetch_all(&self.pool).await?)
    }
}
