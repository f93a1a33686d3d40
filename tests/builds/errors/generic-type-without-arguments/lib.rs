#[derive(Default)]
pub struct Cache<K, V>(Vec<(K, V)>);
