parameters:
  # The one that splits the header into the expected columns is used.
  input.delimiters: [',', ';', "\t", '|']
  # For text that is not Unicode.
  input.legacy_encoding: '%env(CSV2CSV_LEGACY_ENCODING)%'
  env(CSV2CSV_LEGACY_ENCODING): ISO-8859-1
  # What may stand before or after a price.
  input.currency_signs: [EUR, €]

  output.delimiter: ';'
  output.category: Computers

  markup_percent: '%env(CSV2CSV_MARKUP)%'
  env(CSV2CSV_MARKUP): '10'
