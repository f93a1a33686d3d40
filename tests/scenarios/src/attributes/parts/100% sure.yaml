parameters:
  shop.name: books
