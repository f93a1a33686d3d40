services:
  empty: { stack: [] }
  hen: { stack: [alias: egg] }
  egg: { stack: [alias: hen] }
