//! Downloads titles and stores them. No type here wraps a foreign one for the container's sake.

#![forbid(unsafe_code)]
#![deny(clippy::pedantic)]

use di_core::Injectable;

di_core::include_container!();

/// Types of further libraries, with nothing of this crate among them.
pub mod libraries {
    di_core::include_container!("libraries");
}

/// The first container again, from definitions that describe each function.
pub mod signatures {
    di_core::include_container!("signatures");
}

const CONNECTIONS: u32 = 2;

#[derive(Injectable)]
#[di(start = "migrate")]
struct Titles {
    pool: sqlx::Pool<sqlx::Sqlite>,
}

impl Titles {
    async fn migrate(&self) -> sqlx::Result<()> {
        sqlx::query("CREATE TABLE titles (name TEXT)").execute(&self.pool).await.map(drop)
    }
}

/// Copies one title from the catalogue to the database.
#[derive(Injectable)]
pub struct Importer {
    client: reqwest::Client,
    url: reqwest::Url,
    method: reqwest::Method,
    titles: std::sync::Arc<Titles>,
}

impl Importer {
    /// # Errors
    ///
    /// The catalogue or the database fails.
    pub async fn import(&self) -> Result<(), Box<dyn std::error::Error>> {
        let title = self.client.request(self.method.clone(), self.url.clone()).send().await?.text().await?;
        sqlx::query("INSERT INTO titles VALUES (?)").bind(title).execute(&self.titles.pool).await?;
        Ok(())
    }
}
