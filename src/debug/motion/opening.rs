//! Replaying a run that was written down, up to where it stood.

use super::{Destination, Forward, Slice, StopReason};
use crate::debug::target::Target;
use crate::debug::timeline::{Bookmark, Digest, Run, Stop, Tap, Timeline};
use crate::value::Step;

/// An endless loop is proved again within this many times the steps that its first proof took.
const PROOF_FACTOR: u64 = 8;
const LEAST_PROOF_STEPS: u64 = 100_000;

pub struct Opening {
    bookmark: Bookmark,
    digest: Option<Digest>,
    forward: Forward,
    /// `None` until the replay is over.
    replay: Option<Replay>,
    /// The run at the bookmark, while an endless loop is being proved beyond it.
    proving_from: Option<Run>,
}

/// How a replay has turned out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Replay {
    Same,
    /// The run is not as it was when it was saved at this step.
    Differs(Step),
    /// The user or the step limit has stopped it before this step.
    Short(Step),
}

impl Opening {
    pub fn new(
        bookmark: Bookmark,
        digest: Option<Digest>,
        timeline: &Timeline,
        max_steps: u64,
    ) -> Opening {
        Opening {
            forward: Forward::replaying(Destination::Step(bookmark.step), timeline, max_steps),
            bookmark,
            digest,
            replay: None,
            proving_from: None,
        }
    }

    pub fn bookmark(&self) -> &Bookmark {
        &self.bookmark
    }

    pub fn poll(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        if self.proving_from.is_some() {
            return self.prove(target, slice);
        }
        let reason = self.forward.poll(target, slice)?;
        if matches!(reason, StopReason::StepLimit) {
            return Some(reason);
        }
        let (timeline, Bookmark { step, stop, .. }) = (&mut target.timeline, self.bookmark);
        if timeline.step() == step {
            timeline.enter(stop);
        }
        if timeline.step() != step
            || self
                .digest
                .as_ref()
                .is_some_and(|it| *it != timeline.digest())
        {
            self.replay = Some(Replay::Differs(step));
            return Some(reason);
        }
        self.replay = Some(Replay::Same);
        match stop {
            Stop::StepLimit => Some(StopReason::StepLimit),
            // A recording's word is no proof.
            Stop::Endless => {
                let most_steps = step.0.saturating_mul(PROOF_FACTOR).max(LEAST_PROOF_STEPS);
                self.forward = Forward::replaying(Destination::End, timeline, most_steps);
                self.proving_from = Some(timeline.run().clone());
                self.prove(target, slice)
            }
            _ => Some(reason),
        }
    }

    /// Must be called however the motion has ended.
    pub fn finish(self, timeline: &mut Timeline) -> Replay {
        if let Some(run) = &self.proving_from {
            timeline.return_to(run);
        }
        timeline.select(self.bookmark.robot);
        timeline.recall_frontier(&self.bookmark);
        self.replay.unwrap_or(Replay::Short(self.bookmark.step))
    }

    fn prove(&mut self, target: &mut Target, slice: Slice) -> Option<StopReason> {
        // What is printed beyond the bookmark is not part of the run that was saved.
        let mut tap: Option<Tap> = None;
        target.timeline.swap_tap(&mut tap);
        let reason = self.forward.poll(target, slice);
        target.timeline.swap_tap(&mut tap);
        Some(match reason? {
            endless @ StopReason::Endless(_) => endless,
            _ => StopReason::Arrived,
        })
    }
}
