#[derive(di_core::Injectable)]
#[di(run = "work", entry = ["mail", "all"])]
pub struct Mailer(Queue);

impl Mailer {
    pub fn work(self) {}
}

#[derive(di_core::Injectable)]
#[di(entry = "mail")]
pub struct Queue;
