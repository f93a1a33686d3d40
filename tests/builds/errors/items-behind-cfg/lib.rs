#[cfg(feature = "redis")]
pub struct Redis;

declare!(Made);
