use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use axum::http::StatusCode;

use super::{Panel, PanelTemplate};

/// What the collectors have made of one request.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(super) token: String,
    /// The method and the path.
    pub(super) title: String,
    pub(super) status: StatusCode,
    pub(super) duration: Duration,
    pub(super) sections: Vec<Section>,
}

#[derive(Clone)]
pub struct Section {
    pub id: &'static str,
    pub panel: Panel,
    pub template: Arc<dyn PanelTemplate>,
}

impl Profile {
    /// The response's status.
    pub fn status(&self) -> StatusCode {
        self.status
    }

    /// The panel of the collector with this id, such as `sql`.
    pub fn panel(&self, id: &str) -> Option<&Panel> {
        self.sections.iter().find(|section| section.id == id).map(|section| &section.panel)
    }
}

impl fmt::Debug for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple(self.id).field(&self.panel).finish()
    }
}
