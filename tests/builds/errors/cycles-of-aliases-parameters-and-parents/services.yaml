parameters: { ping: '%pong%', pong: 'x%ping%' }
services:
  here: { alias: there, public: true }
  there: '@here'
  hen: { parent: egg }
  egg: { parent: hen }
