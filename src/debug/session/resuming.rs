//! Takes up a run whose robostep was cut off.

use super::leftovers::{Leftovers, Offer};
use super::{Adoption, Session, Warning};
use crate::debug::command::Position;
use crate::debug::motion::Replay;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::stored::{Flaw, Log, Loss, Sources};

/// What is left to do once the old run has been replayed.
pub(super) struct Resuming {
    is_edited: bool,
    offer: Offer,
    loss: Option<Loss>,
}

impl Session {
    /// Looks for a run to resume. Once the user has heard of one, a quit lets go of it.
    pub fn offer(&mut self) -> Option<&Offer> {
        let (offer, _) = self.find().ok()?;
        self.debugger.await_decision();
        Some(self.memory.as_mut()?.offer.insert(offer))
    }

    /// The same, for a front end that may be a script's. A quit leaves the run where it is.
    pub fn cut_off_run(&mut self) -> Option<Offer> {
        let (offer, _) = self.find().ok().filter(|(it, _)| !it.leftover.is_open)?;
        self.debugger.await_decision();
        Some(offer)
    }

    /// Starts a real robot's run again, and not the run that was offered.
    pub(super) fn decline(&mut self) -> Reply {
        let declined = self.find().ok().map(|(offer, _)| offer);
        if let Some(memory) = &mut self.memory {
            memory.declined = declined;
        }
        self.debugger.await_confirmation();
        self.debugger.restart_fresh(None)
    }

    /// From here on the robot leaves the place of a run that was declined, so that cannot be resumed.
    pub(super) fn confirm(&mut self, position: Position) -> Result<Reply, Refusal> {
        let reply = self.debugger.confirm(position)?;
        if let Some(declined) = self.memory.as_mut().and_then(|it| it.declined.take()) {
            declined.retire();
        }
        Ok(reply)
    }

    pub(super) fn resume(&mut self) -> Result<Reply, Refusal> {
        let (offer, log) = self.find()?;
        if !self.view().timeline().journal().is_blank() || !self.view().unanswered().is_empty() {
            return Err(Refusal::WouldLoseRun);
        }
        let unusable = |flaw: Flaw| Refusal::NotResumed(flaw.in_file(&offer.leftover.path));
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
        let loss = log.loss;
        let mut past = log.restore(team, setup).map_err(unusable)?;
        past.breakpoints
            .take_if(|_| self.view().breakpoints().are_edited);
        (self.project, self.rejected) = (project, None);
        self.resuming = Some(Resuming {
            is_edited,
            offer,
            loss,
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
            mut offer,
            loss,
        } = resuming;
        if replay == Replay::Same {
            self.debugger.follow_replies();
        }
        self.warnings
            .extend(offer.unreadable.take().map(Warning::OlderResumed));
        if let Some(loss) = loss {
            let has_real_robot = self.view().timeline().journal().exchanges.is_some();
            self.warnings.push(Warning::PartlyResumed {
                loss,
                has_real_robot,
            });
        }
        let doubtful = self.view().timeline().journal().doubtful_end();
        self.warnings.extend(doubtful.map(Warning::Doubtful));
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
            memory.declined = None;
        }
        if is_edited || self.project.has_changed() {
            self.reload(None, Adoption::UnlessWorse)
        } else {
            Ok(reply)
        }
    }

    fn find(&self) -> Result<(Offer, Log), Refusal> {
        let memory = self.memory.as_ref().filter(|_| !self.project.is_submission);
        let (Some(memory), Some(leftovers)) = (memory, Leftovers::of(&self.project.path)) else {
            return Err(Refusal::NothingToResume);
        };
        let (view, keeper) = (self.view(), memory.keeper.borrow());
        let (language, is_driven) = (view.team().first().program.language, view.link().is_some());
        let is_akin = |log: &Log| {
            log.header
                .sources
                .language()
                .is_some_and(|it| it.extension == language.extension)
        };
        let mut why_not = None;
        let mut unreadable = None;
        for leftover in leftovers.list() {
            if keeper.path() == Some(&leftover.path) {
                continue;
            }
            match leftover.read() {
                Ok(log) if !is_akin(&log) => {}
                Ok(log) if is_driven && !log.has_real_robot() => {
                    _ = why_not.get_or_insert(Refusal::WasSimulated)
                }
                Ok(log) => {
                    let offer = Offer {
                        unreadable,
                        leftover,
                        step: log.standing.place.step,
                        lacks_driver: log.header.driven && !is_driven,
                    };
                    return Ok((offer, log));
                }
                Err(error) => _ = unreadable.get_or_insert(error),
            }
        }
        let why_not = why_not.or(unreadable.map(Refusal::NotResumed));
        Err(why_not.unwrap_or(Refusal::NothingToResume))
    }
}
