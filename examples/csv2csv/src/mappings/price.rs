use anyhow::{Context, Result, ensure};
use rust_decimal::{Decimal, RoundingStrategy};

use super::Mapping;
use crate::values::parse_amount;

/// A price with a markup, rounded to cents with halves going up.
pub struct Price {
    markup_percent: Decimal,
    currency_signs: Vec<String>,
}

impl Price {
    pub fn new(markup_percent: Decimal, currency_signs: Vec<String>) -> Result<Self> {
        ensure!(markup_percent >= -Decimal::ONE_HUNDRED, "a markup below -100% would make prices negative");
        Ok(Self { markup_percent: markup_percent.normalize(), currency_signs })
    }

    /// `None` where `Decimal` would overflow, or make room by dropping decimals.
    fn marked_up(&self, price: Decimal) -> Option<Decimal> {
        let (price, percent) = (price.normalize(), Decimal::ONE_HUNDRED.checked_add(self.markup_percent)?);
        let digits = price.mantissa().checked_mul(percent.mantissa())?;
        let exact = Decimal::try_from_i128_with_scale(digits, price.scale() + percent.scale() + 2).ok()?;
        Some(exact.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero))
    }
}

impl Mapping for Price {
    fn map(&self, cell: &str) -> Result<String> {
        let price = parse_amount(cell, &self.currency_signs)?;
        Ok(format!("{:.2}", self.marked_up(price).context("has too many digits for a price")?))
    }

    fn describe(&self) -> String {
        format!("plus {}%, rounded to cents", self.markup_percent)
    }
}
