#[derive(di_core::Injectable)]
#[di(public)]
pub struct Newsletter {
    #[di(value = "%sendr%")]
    sender: String,
}
