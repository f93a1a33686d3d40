pub struct Elsewhere;
