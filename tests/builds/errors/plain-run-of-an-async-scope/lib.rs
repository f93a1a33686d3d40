pub struct Job;

impl Job {
    pub async fn close(&self) {}
}

pub struct Runner {
    pub jobs: di_core::Scoped<Job>,
}

impl Runner {
    pub async fn right(&self) {
        // Not self.jobs.run(drop)
        _ = self.jobs.run_async(async |_| "self.jobs.run(drop)").await;
    }

    #[cfg(any())]
    pub fn absent(&self) {
        _ = self.jobs.run(drop);
    }

    pub fn wrong(&self) {
        _ = self.jobs.run(|_job| ());
    }
}
