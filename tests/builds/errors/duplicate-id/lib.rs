#[derive(di_core::Injectable)]
#[di(id = "clock")]
pub struct SystemClock;

#[derive(di_core::Injectable)]
#[di(id = "clock")]
pub struct FrozenClock;
