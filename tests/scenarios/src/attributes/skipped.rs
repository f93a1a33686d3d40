#[derive(di_core::Injectable)]
#[di(public, id = "skipped")]
pub struct Skipped;
