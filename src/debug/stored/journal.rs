//! A journal, as a file holds it.

use serde::{Deserialize, Serialize};

use super::change::StoredChange;
use super::json::Flaw;
use super::reply::{StoredPose, StoredReply};
use crate::debug::robot::MOST_EXCHANGES;
use crate::debug::team::Team;
use crate::debug::timeline::Journal;
use crate::limits;
use crate::value::Text;
use crate::world::AnyWorld;

#[derive(Default, Serialize, Deserialize)]
pub struct StoredJournal {
    pub(super) input: Vec<String>,
    pub(super) preset: usize,
    pub(super) changes: Vec<StoredChange>,
    /// `None` unless the robot was a real one.
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) replies: Option<Vec<StoredReply>>,
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) start: Option<StoredPose>,
}

impl StoredJournal {
    pub fn new(journal: &Journal, team: &Team) -> StoredJournal {
        StoredJournal {
            input: journal.input.iter().map(|line| line.to_string()).collect(),
            preset: journal.preset,
            changes: journal
                .changes
                .iter()
                .map(|it| StoredChange::new(it, team))
                .collect(),
            replies: journal
                .exchanges
                .as_ref()
                .map(|all| all.iter().map(StoredReply::new).collect()),
            start: journal.start.map(StoredPose::new),
        }
    }

    pub fn restore(self, team: &Team, world: &AnyWorld) -> Result<Journal, Flaw> {
        if self.preset > self.input.len() {
            return Err(Flaw::damaged("`preset` counts more lines than `input` has"));
        }
        if self.changes.len() > limits::RECORDED_CHANGES {
            return Err(Flaw::TooMany(limits::RECORDED_CHANGES, "changes"));
        }
        // The last request may have stood for many.
        if self
            .replies
            .as_ref()
            .is_some_and(|all| all.len() > 2 * MOST_EXCHANGES)
        {
            return Err(Flaw::TooMany(2 * MOST_EXCHANGES, "replies"));
        }
        if self.replies.is_some() && world.kind().probes().is_empty() {
            return Err(Flaw::damaged(format!(
                "the {} has no real robot",
                world.kind()
            )));
        }
        let input: Vec<_> = self.input.into_iter().map(Text::new).collect();
        let changes = self.changes.into_iter().map(|it| it.restore(team));
        let exchanges = |all: Vec<StoredReply>| {
            all.into_iter()
                .map(|it| it.restore(world))
                .collect::<Result<Vec<_>, _>>()
        };
        Ok(Journal {
            input: input.into(),
            preset: self.preset,
            changes: changes.collect::<Result<Vec<_>, _>>()?.into(),
            exchanges: self.replies.map(exchanges).transpose()?.map(Into::into),
            start: self.start.map(StoredPose::restore).transpose()?,
        })
    }
}
