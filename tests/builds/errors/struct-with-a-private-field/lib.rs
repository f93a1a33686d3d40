pub mod shop {
    pub struct Till {
        pub name: String,
        cash: u32,
    }

    pub struct Shelf {
        pub name: String,
        pub size: u32,
    }
}
