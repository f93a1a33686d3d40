use di_core::Injectable;

pub trait Handler: Send + Sync {}

#[derive(Injectable)]
#[di(public)]
pub struct Sum {
    #[di(value = "@=1 + 2")]
    text: String,
}

pub struct Refund;
impl Handler for Refund {}

#[derive(Injectable)]
pub struct Idle<T>(#[di(default)] Option<T>);
impl<T: Send + Sync> Handler for Idle<T> {}

#[derive(Injectable)]
#[di(public)]
pub struct Bus(#[di(tagged = "handler")] Vec<std::sync::Arc<dyn Handler>>);
