#[derive(di_core::Injectable)]
#[di(public)]
pub struct Newsletter {
    sender: String,
    sent: std::sync::atomic::AtomicUsize,
}
