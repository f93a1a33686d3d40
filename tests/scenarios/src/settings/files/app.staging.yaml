store: postgres
mail: { host: staging, copies: [b] }
tls: { key: /etc/key }
