#[derive(Default)]
pub struct Hidden;
