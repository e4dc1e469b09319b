//! What every picture shows besides the world itself.

use crate::debug::{State, View};
use crate::paint::Scope;
use crate::world::{Miss, Point};

pub struct Scene<'a> {
    pub view: View<'a>,
    /// Where the fault was.
    pub fault: Option<Point>,
    misses: Vec<Miss>,
    has_finished: bool,
}

impl<'a> Scene<'a> {
    pub fn new(view: View<'a>) -> Scene<'a> {
        let fault = match view.state() {
            State::Fault(fault) => fault.at,
            _ => None,
        };
        // Only places are drawn, and the output can be long.
        let misses = view
            .setup()
            .goal
            .as_ref()
            .map(|goal| goal.misses(view.world(), ""))
            .unwrap_or_default();
        Scene {
            view,
            fault,
            misses,
            has_finished: matches!(view.state(), State::Finished),
        }
    }

    /// Where the goal wants the things under `key`, and they are not.
    pub fn absent(&self, key: &str) -> impl Iterator<Item = Point> {
        self.misses
            .iter()
            .filter(move |miss| miss.key == key)
            .flat_map(|miss| miss.absent.iter().copied())
    }

    /// Where a finished run has left something that the goal does not want.
    pub fn extra(&self) -> impl Iterator<Item = Point> {
        self.misses
            .iter()
            .filter(|_| self.has_finished)
            .flat_map(|miss| miss.extra.iter().copied())
    }

    pub fn destination(&self) -> Option<Point> {
        self.view.setup().goal.as_ref()?.destination()
    }

    /// Whether there is no next step.
    pub fn has_ended(&self) -> bool {
        matches!(self.view.state(), State::Finished | State::Fault(_))
    }

    /// What a finished run has missed is marked as a fault is.
    pub fn goal_scope(&self) -> Scope {
        if self.has_finished {
            Scope::WorldBlocked
        } else {
            Scope::WorldGoal
        }
    }
}
