#[derive(di_core::Injectable)]
#[di(pubic)]
pub struct Logger {
    #[di(eager)]
    verbose: bool,
}
