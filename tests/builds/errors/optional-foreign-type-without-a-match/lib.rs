#[derive(di_core::Injectable)]
#[di(public)]
pub struct Repository {
    pool: Option<sqlx::PgPool>,
}
