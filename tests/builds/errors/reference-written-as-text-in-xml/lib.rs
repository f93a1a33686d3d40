pub struct Log;

#[derive(di_core::Injectable)]
pub struct Cart {
    log: std::sync::Arc<Log>,
}
