/// Holds a service that `build()` makes while it has the container to itself, so it needs no lock.
pub struct Early<T>(Option<T>);

impl<T> Default for Early<T> {
    #[inline]
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Early<T> {
    /// Whether it has neither been built nor given a substitute.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The value, if it is there.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.as_ref()
    }

    /// The value, after it has been set.
    #[inline]
    pub fn built(&self) -> &T {
        self.get().expect("a service is built before its users")
    }

    /// Puts the service or its substitute in place.
    #[inline]
    pub fn set(&mut self, value: T) {
        self.0 = Some(value);
    }

    /// Moves the value out, after it has been set.
    #[inline]
    pub fn take(&mut self) -> T {
        self.0.take().expect("a public service is built")
    }
}
