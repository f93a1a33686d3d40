services:
  pool: { class: 'sqlx::Pool<sqlx::Postgres>' }
  app: { resource: ../src }
