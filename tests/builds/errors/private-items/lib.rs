mod store {
    struct Cache;

    pub struct Disk(u8);

    impl Disk {
        fn new() -> Self {}
    }
}

pub mod net {
    mod tls {
        pub struct Client;
    }
}
