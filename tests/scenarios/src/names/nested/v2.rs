pub struct Client(pub u8);

// The impl is in another module, and names the type through an alias.
mod impls {
    use super::super::super::Current as Alias;

    impl Alias {
        pub(crate) fn new() -> Self {
            Self(2)
        }
    }
}
