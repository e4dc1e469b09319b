//! What a real robot last said for each of its sensors.

use std::time::{Duration, Instant};

use serde_json::Value as Json;

use crate::world::{Request, WorldKind};

pub struct Readings(Vec<Probe>);

/// A request that reads a sensor, and its latest answer.
struct Probe {
    request: Request,
    last: Option<(Json, Instant)>,
}

impl Readings {
    pub(super) fn new(kind: WorldKind) -> Readings {
        let probe = |(_, request)| Probe {
            request,
            last: None,
        };
        Readings(kind.probes().into_iter().map(probe).collect())
    }

    /// The latest answer to `request`, and its age.
    pub fn latest(&self, request: &Request) -> Option<(&Json, Duration)> {
        let probe = self.0.iter().find(|probe| probe.request == *request)?;
        probe.last.as_ref().map(|(value, at)| (value, at.elapsed()))
    }

    /// Each request that has been answered, with its latest answer.
    pub fn all(&self) -> Vec<(Request, Json)> {
        let answered =
            |probe: &Probe| Some((probe.request.clone(), probe.last.as_ref()?.0.clone()));
        self.0.iter().filter_map(answered).collect()
    }

    pub(super) fn requests(&self) -> impl Iterator<Item = &Request> {
        self.0.iter().map(|probe| &probe.request)
    }

    pub(super) fn note(&mut self, request: &Request, value: &Json) {
        if let Some(probe) = self.0.iter_mut().find(|probe| probe.request == *request) {
            probe.last = Some((value.clone(), Instant::now()));
        }
    }
}
