pub struct Cache;

#[di_core::factory]
fn cache() -> Cache {
    Cache
}

#[derive(di_core::Injectable)]
pub struct Api(std::sync::Arc<Cache>);
