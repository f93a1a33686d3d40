# One tag for each output column, in the order of the output.
services:
  mapping.sku:
    class: crate::mappings::Isbn
    tags: [{ name: mapping, from: ISBN, to: product_sku }]

  mapping.name:
    class: crate::mappings::Text
    tags: [{ name: mapping, from: Title, to: product_name }]

  mapping.price:
    class: crate::mappings::Price
    arguments: { $markup_percent: '%markup_percent%', $currency_signs: '%input.currency_signs%' }
    tags: [{ name: mapping, from: Price EUR, to: product_price }]

  mapping.category:
    class: crate::mappings::Fixed
    arguments: { $text: '%output.category%' }
    tags: [{ name: mapping, from: ~, to: product_category }]

  mapping.year:
    class: crate::mappings::Year
    tags: [{ name: mapping, from: Release date, to: product_year }]
