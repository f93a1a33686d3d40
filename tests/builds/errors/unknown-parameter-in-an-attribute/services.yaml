parameters: { sender: news@example.test }
services:
  app: { resource: ../src }
