//! Takes up a run whose robostep was cut off.

use super::leftovers::{Leftovers, Offer};
use super::{Adoption, Session, Warning};
use crate::debug::motion::Replay;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::stored::{Flaw, Log, Sources};
use crate::files::FileError;
use crate::world::Request;

/// What is left to do once the old run has been replayed.
pub(super) struct Resuming {
    is_edited: bool,
    unanswered: Option<Request>,
    offer: Offer,
}

impl Session {
    /// Looks for a run to resume. Once the user has heard of one, a quit lets go of it.
    pub fn offer(&mut self) -> Option<&Offer> {
        let (offer, _) = self.find().ok()?;
        Some(self.memory.as_mut()?.offer.insert(offer))
    }

    pub(super) fn resume(&mut self) -> Result<Reply, Refusal> {
        let (offer, log) = self.find().map_err(Refusal::NothingToResume)?;
        if !self.view().timeline().journal().is_blank() || !self.view().unanswered().is_empty() {
            return Err(Refusal::WouldLoseRun);
        }
        let unusable =
            |flaw: Flaw| Refusal::NothingToResume(Some(flaw.in_file(&offer.leftover.path)));
        let mut project = self.project.clone();
        log.header.options.clone().lend_to(&mut project);
        let (present, sources) = (self.view().team(), &log.header.sources);
        let loaded = project.load(Some(present.first().program.language));
        let is_edited = !loaded
            .as_ref()
            .is_ok_and(|(team, setup)| Sources::new(team, setup).is_ok_and(|now| now == *sources));
        // An edit is a reload, so the run is first replayed on the texts that it had.
        let (team, setup) = match loaded {
            Ok(unchanged) if !is_edited => unchanged,
            loaded => {
                let mut packed = sources.project().map_err(unusable)?;
                let (mut team, setup) =
                    packed.load(None).map_err(Flaw::damaged).map_err(unusable)?;
                team.take_paths_of(loaded.as_ref().map_or(present, |(now, _)| now));
                (team, setup)
            }
        };
        let (past, unanswered) = log.restore(team, setup).map_err(unusable)?;
        (self.project, self.rejected) = (project, None);
        self.resuming = Some(Resuming {
            is_edited,
            unanswered,
            offer,
        });
        self.note_new_sources();
        Ok(self.debugger.reopen(past))
    }

    pub(super) fn end_resuming(
        &mut self,
        resuming: Resuming,
        replay: Replay,
    ) -> Result<Reply, Refusal> {
        let Resuming {
            is_edited,
            unanswered,
            offer,
        } = resuming;
        if replay == Replay::Same {
            self.debugger.follow_replies();
        }
        self.warnings.extend(unanswered.map(Warning::Unanswered));
        self.remember();
        let reply = Reply::Resumed {
            replay,
            is_copy: offer.leftover.is_open,
            lacks_driver: offer.lacks_driver,
        };
        if let Some(memory) = &mut self.memory {
            if memory.keeper.borrow().path().is_some() {
                offer.retire();
            }
            memory.offer = Some(offer);
        }
        if is_edited || self.project.has_changed() {
            self.reload(None, Adoption::UnlessWorse)
        } else {
            Ok(reply)
        }
    }

    /// If there is none, the error says why one could not be read.
    fn find(&self) -> Result<(Offer, Log), Option<FileError>> {
        let memory = self
            .memory
            .as_ref()
            .filter(|_| !self.project.is_submission)
            .ok_or(None)?;
        let (view, keeper) = (self.view(), memory.keeper.borrow());
        let (language, is_driven) = (view.team().first().program.language, view.link().is_some());
        let mut first_error = None;
        for leftover in Leftovers::of(&self.project.path).ok_or(None)?.list() {
            if keeper.path() == Some(&leftover.path) {
                continue;
            }
            match leftover.read() {
                // A real robot cannot go on from where only a simulated one has been.
                Ok(log) if is_driven && !log.has_real_robot() => {}
                Ok(log)
                    if log
                        .header
                        .sources
                        .language()
                        .is_none_or(|it| it.extension != language.extension) => {}
                Ok(log) => {
                    let (step, lacks_driver) =
                        (log.standing.place.step, log.header.driven && !is_driven);
                    return Ok((
                        Offer {
                            leftover,
                            step,
                            lacks_driver,
                        },
                        log,
                    ));
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        Err(first_error)
    }
}
