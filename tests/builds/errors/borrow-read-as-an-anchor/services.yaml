services:
  _defaults:
    bind:
      &dyn crate::Mailer: '@smtp'
