#[cfg(test)]
pub struct Double;

#[cfg(not(test))]
pub struct Real;

#[cfg(feature = "redis")]
pub struct Redis;

declare!(Made);
