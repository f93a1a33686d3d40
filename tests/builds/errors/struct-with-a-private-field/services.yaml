services:
  crate::shop::Till: { public: true, arguments: [front, 0] }
  crate::shop::Shelf: { public: true, arguments: { $name: top, $siez: 3 } }
