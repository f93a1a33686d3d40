parameters:
  level: loud

services:
  logger: { class: crate::misfit::Logger, arguments: ['%level%'] }
  inspector: { class: crate::misfit::Inspector, public: true }
