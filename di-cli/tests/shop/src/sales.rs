use std::sync::Arc;

use di_core::{Injectable, Lazy};

use crate::mail::Receipts;
use crate::store::Catalogue;

pub trait Discount: Send + Sync {}
pub struct Coupon;
pub struct Bulk;
impl Discount for Coupon {}
impl Discount for Bulk {}

pub trait Payment: Send + Sync {}
pub struct Card;
pub struct Cheque;
impl Payment for Card {}
impl Payment for Cheque {}

#[derive(Injectable)]
pub struct Prices {
    catalogue: Arc<Catalogue>,
    #[di(tagged = "discount")]
    discounts: Vec<Arc<dyn Discount>>,
}

#[derive(Injectable)]
#[di(public, scope = "request")]
pub struct Basket {
    prices: Arc<Prices>,
    checkout: Arc<Checkout>,
}

pub struct Checkout(Arc<Prices>, Lazy<Receipts>, Vec<(String, Arc<dyn Payment>)>);

impl Checkout {
    pub fn new(prices: Arc<Prices>, receipts: Lazy<Receipts>) -> Self {
        Self(prices, receipts, Vec::new())
    }

    pub fn accept(&mut self, name: String, payment: Arc<dyn Payment>) {
        self.2.push((name, payment));
    }
}
