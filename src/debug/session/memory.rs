//! What a session keeps in the state folder: its breakpoints, and its run.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::keeper::Keeper;
use super::leftovers::Offer;
use super::saved::Stores;
use super::{Session, Warning};
use crate::files::FileError;

/// How often a run that is moving is written down.
const INTERVAL: Duration = Duration::from_millis(500);

pub(super) struct Memory {
    /// `None` if breakpoints are not kept.
    pub stores: Option<Stores>,
    /// The robot's link has it too, to write each request down before it is sent.
    pub keeper: Rc<RefCell<Keeper>>,
    /// Whether the programs or the world have changed since the keeper was told of them.
    pub is_outdated: bool,
    /// After one failure to write, nothing more is tried.
    has_failed: bool,
    /// The earlier run that has been offered or resumed, whose log is no longer needed after a quit.
    pub offer: Option<Offer>,
    /// The earlier run of a real robot that the user has chosen not to resume.
    pub declined: Option<Offer>,
    last_kept: Instant,
}

impl Session {
    /// Writes down whatever has changed.
    pub fn remember(&mut self) {
        self.keep_run();
        let memory = self.memory.as_mut().filter(|it| !it.has_failed);
        if let Some(stores) = memory.and_then(|it| it.stores.as_mut())
            && let Err(error) = stores.save(self.debugger.view())
        {
            self.stop_remembering(error);
        }
    }

    /// The user has chosen to leave, so there is nothing to resume.
    pub fn quit(&mut self) {
        self.debugger.pause();
        self.remember();
        // A mistake in `--robot` can only be corrected by leaving, which must not cost the old run.
        let has_no_driver = self.view().is_link_lost();
        // Nor does leaving answer the question of where a real robot is.
        let is_undecided = self.view().awaits_decision();
        if let Some(memory) = self.memory.take()
            && !(has_no_driver && memory.offer.is_some())
        {
            memory.keeper.borrow_mut().give_up();
            if !is_undecided {
                memory.offer.iter().for_each(Offer::retire);
            }
        }
    }

    /// The process must end, though the user has not asked for that.
    pub fn hang_up(&mut self) {
        // The log has the place that the search began at, which is the better one.
        if self.view().is_searching() {
            return;
        }
        self.debugger.pause();
        self.remember();
        if self.memory.is_some() && !self.view().unanswered().is_empty() {
            // The robot may yet say how far it came.
            self.debugger.await_stop();
            self.remember();
        }
    }

    /// Does nothing if the user has turned that off.
    pub(super) fn start_remembering(&mut self) {
        if !self.may_remember {
            return;
        }
        let keeper = Rc::new(RefCell::new(Keeper::default()));
        let witness = Rc::clone(&keeper);
        self.debugger
            .before_each_request(Box::new(move |timeline, requests| {
                witness
                    .borrow_mut()
                    .keep(timeline, timeline.bookmark(), requests, None);
            }));
        self.memory = Some(Memory {
            stores: Some(Stores::default()),
            keeper,
            is_outdated: true,
            has_failed: false,
            offer: None,
            declined: None,
            last_kept: Instant::now(),
        });
    }

    pub(super) fn restore_breakpoints(&mut self) {
        let Some(Memory { stores, .. }) = &mut self.memory else {
            return;
        };
        match stores
            .as_mut()
            .map(|it| it.restore(self.debugger.view().team()))
        {
            Some(Ok(breakpoints)) => self.debugger.replace_breakpoints(breakpoints),
            Some(Err(error)) => {
                self.warnings.push(Warning::BreakpointsNotRead(error));
                *stores = None;
            }
            None => {}
        }
    }

    /// In the middle of a motion, only now and then is enough. A real robot's replies never wait.
    pub(super) fn keep_run_if_due(&mut self) {
        let is_due = |memory: &Memory| memory.last_kept.elapsed() >= INTERVAL;
        if self.view().link().is_some() || self.memory.as_ref().is_some_and(is_due) {
            self.keep_run();
        }
    }

    pub(super) fn note_new_sources(&mut self) {
        if let Some(memory) = &mut self.memory {
            memory.is_outdated = true;
        }
    }

    fn keep_run(&mut self) {
        let Some(memory) = self.memory.as_mut().filter(|it| !it.has_failed) else {
            return;
        };
        let (view, mut keeper) = (self.debugger.view(), memory.keeper.borrow_mut());
        // An onlooker's copy falls behind the robot, so it must never be offered in the owner's place.
        let is_kept = !self.project.is_submission && view.owner().is_none();
        if std::mem::take(&mut memory.is_outdated) && is_kept {
            keeper.follow(&self.project, view.setup(), view.link().is_some());
        }
        if !view.is_searching() {
            keeper.keep(
                view.timeline(),
                view.bookmark(),
                &view.unanswered(),
                Some(view.breakpoints()),
            );
            memory.last_kept = Instant::now();
        }
        let failure = keeper.take_failure();
        drop(keeper);
        if let Some(error) = failure {
            self.stop_remembering(error);
        }
    }

    fn stop_remembering(&mut self, error: FileError) {
        if let Some(memory) = &mut self.memory {
            memory.keeper.borrow_mut().give_up();
            memory.has_failed = true;
        }
        self.warnings.push(Warning::NotRemembered(error));
    }
}
