services:
  night: '@printer'
