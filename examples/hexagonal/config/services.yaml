parameters:
  env(DATABASE_URL): 'sqlite::memory:'
  env(LONGEST_TITLE): 40
  env(BANNED_WORDS): spam,scam
services:
  app: { resource: ../src }
  crate::Postman: { autowire: true, eager: true, shutdown: deliver }
