use std::sync::Arc;

#[derive(di_core::Injectable)]
#[di(public)]
pub struct Orders {
    billing: Arc<Billing>,
}

#[derive(di_core::Injectable)]
pub struct Billing {
    orders: Arc<Orders>,
}
