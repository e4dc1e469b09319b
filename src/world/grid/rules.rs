//! When an action is possible, and what it does.

use std::rc::Rc;

use super::{Action, Cell, Deed, Facing, Gauge, Grid, Way};
use crate::wording::count;
use crate::world::{Barrier, Fault, Report};

/// Why an action cannot be done. `can` asks all the time, so this is not yet in words.
#[derive(Clone, Copy)]
pub(super) enum Obstruction {
    Blocked(Cell),
    Negative,
    Carries(i64),
    Fits(i64),
    Finds(i64),
}

impl Grid {
    pub(super) fn attempt(&mut self, action: Action, log: &mut Report) -> Result<(), Fault> {
        self.check(action)
            .map_err(|obstruction| self.explain(action, obstruction))?;
        self.apply(action, true, log);
        Ok(())
    }

    pub(super) fn check(&self, action: Action) -> Result<(), Obstruction> {
        action.check_count()?;
        let robot = self.robot;
        let free = |cell| {
            if self.is_free(cell) {
                Ok(())
            } else {
                Err(Obstruction::Blocked(cell))
            }
        };
        let enough = |wanted, there, short: fn(i64) -> Obstruction| {
            if wanted <= there {
                Ok(())
            } else {
                Err(short(there))
            }
        };
        match action {
            Action::Walk { steps, way } => (1..=steps.saturating_abs()).try_for_each(|step| {
                free(
                    robot
                        .at
                        .towards(way.resolve(robot.facing), step * steps.signum()),
                )
            }),
            Action::Leap { steps, way } => free(robot.at.towards(way.resolve(robot.facing), steps)),
            Action::Jump { x, y } => free(Cell::new(x, y)),
            Action::Turn { .. } | Action::TurnTo { .. } => Ok(()),
            Action::Drop { count } => {
                enough(count, robot.chips, Obstruction::Carries)?;
                enough(count, self.room_below(), Obstruction::Fits)
            }
            Action::Get { count } => enough(count, self.stack_above(), Obstruction::Finds),
            Action::Grab { count } | Action::Pop { count } => {
                enough(count, self.balloons_here(), Obstruction::Finds)
            }
            Action::LetGo { count } => enough(count, robot.balloons, Obstruction::Carries),
        }
    }

    /// If the action is not `possible` here, but a real robot has done it, only the robot changes.
    pub(super) fn apply(&mut self, action: Action, possible: bool, log: &mut Report) {
        let from = self.robot.at;
        if possible {
            self.move_things(action);
        }
        let robot = &mut self.robot;
        log.tell(match action {
            Action::Walk { steps, way } | Action::Leap { steps, way } => {
                robot.at = from.towards(way.resolve(robot.facing), steps);
                if let Way::Compass(facing) = way {
                    robot.facing = facing;
                }
                let (to, facing) = (robot.at, robot.facing);
                match action {
                    Action::Walk { .. } => Deed::Walked { from, to, facing },
                    _ => Deed::Leapt { from, to, facing },
                }
            }
            Action::Jump { x, y } => {
                robot.at = Cell::new(x, y);
                Deed::Leapt {
                    from,
                    to: robot.at,
                    facing: robot.facing,
                }
            }
            Action::Turn { way } => {
                robot.facing = robot.facing.turned(way);
                Deed::Turned(robot.facing)
            }
            Action::TurnTo { way } => {
                robot.facing = way;
                Deed::Turned(way)
            }
            Action::Drop { count } => {
                robot.chips = (robot.chips - count).max(0);
                Deed::Dropped(count, from)
            }
            Action::Get { count } => {
                robot.chips = robot.chips.saturating_add(count);
                Deed::Got(count, from)
            }
            Action::Grab { count } => {
                robot.balloons = robot.balloons.saturating_add(count);
                Deed::Grabbed(count, from)
            }
            Action::LetGo { count } => {
                robot.balloons = (robot.balloons - count).max(0);
                Deed::LetGo(count, from)
            }
            Action::Pop { count } => Deed::Popped(count, from),
        });
    }

    fn move_things(&mut self, action: Action) {
        let here = self.robot.at;
        match action {
            Action::Drop { count } => {
                let room = self.room_below();
                Rc::make_mut(&mut self.chips)
                    .extend((room - count..room).map(|down| here.towards(Facing::South, down)));
            }
            Action::Get { count } => {
                // The rest of the stack falls into the gap, so in effect its top goes.
                let stack = self.stack_above();
                for up in stack - count..stack {
                    Rc::make_mut(&mut self.chips).remove(&here.towards(Facing::North, up));
                }
            }
            Action::Grab { count } | Action::Pop { count } => self.add_balloons(here, -count),
            Action::LetGo { count } => self.add_balloons(here, count),
            _ => {}
        }
    }

    pub(super) fn add_balloons(&mut self, cell: Cell, more: i64) {
        let balloons = Rc::make_mut(&mut self.balloons);
        let count = balloons.entry(cell).or_default();
        *count += more;
        if *count == 0 {
            balloons.remove(&cell);
        }
    }

    pub(super) fn gauge(&self, gauge: Gauge) -> i64 {
        match gauge {
            Gauge::Columns => self.floor.last.x.into(),
            Gauge::X => self.robot.at.x.into(),
            Gauge::Y => self.robot.at.y.into(),
            Gauge::Chips => self.robot.chips,
            Gauge::Balloons => self.robot.balloons,
            Gauge::BalloonsHere => self.balloons_here(),
            Gauge::ChipsHere => self.stack_above(),
            Gauge::RoomForChips => self.room_below(),
        }
    }

    fn balloons_here(&self) -> i64 {
        self.balloons.get(&self.robot.at).copied().unwrap_or(0)
    }

    fn room_below(&self) -> i64 {
        self.run_of(Facing::South, |cell| {
            self.is_free(cell) && !self.chips.contains(&cell)
        })
    }

    fn stack_above(&self) -> i64 {
        self.run_of(Facing::North, |cell| self.chips.contains(&cell))
    }

    /// How many cells in a row hold, starting with the robot's own.
    fn run_of(&self, facing: Facing, holds: impl Fn(Cell) -> bool) -> i64 {
        (0..)
            .take_while(|&steps| holds(self.robot.at.towards(facing, steps)))
            .count() as i64
    }

    pub(super) fn explain(&self, action: Action, obstruction: Obstruction) -> Fault {
        let (here, facing) = (self.robot.at, self.robot.facing);
        let attempt = match action {
            Action::Walk { steps, way } => {
                format!("walk {steps} {} from {here}", way.resolve(facing))
            }
            Action::Leap { steps, way } => {
                format!("leap {steps} {} from {here}", way.resolve(facing))
            }
            Action::Jump { x, y } => format!("jump to ({x},{y})"),
            Action::Turn { .. } | Action::TurnTo { .. } => "turn".to_owned(),
            Action::Drop { count: number } => format!("drop {} at {here}", count(number, "chip")),
            Action::Get { count: number } => format!("get {} at {here}", count(number, "chip")),
            Action::Grab { count: number } => {
                format!("grab {} at {here}", count(number, "balloon"))
            }
            Action::LetGo { count: number } => {
                format!("let go of {} at {here}", count(number, "balloon"))
            }
            Action::Pop { count: number } => format!("pop {} at {here}", count(number, "balloon")),
        };
        self.refusal(&attempt, obstruction)
    }

    /// `attempt` goes after "cannot".
    pub(super) fn refusal(&self, attempt: &str, obstruction: Obstruction) -> Fault {
        let (here, last) = (self.robot.at, self.floor.last);
        let (at, reason) = match obstruction {
            Obstruction::Blocked(cell) if self.floor.index(cell).is_some() => {
                (cell, format!("there is an obstacle at {cell}"))
            }
            Obstruction::Blocked(cell) => {
                let edge = Cell {
                    x: cell.x.clamp(1, last.x),
                    y: cell.y.clamp(1, last.y),
                };
                let is_far = [cell.x, cell.y]
                    .iter()
                    .any(|&at| at == i32::MIN || at == i32::MAX);
                let place = if is_far {
                    "that".to_owned()
                } else {
                    cell.to_string()
                };
                (
                    edge,
                    format!("{place} is off the {} by {} board", last.x, last.y),
                )
            }
            Obstruction::Negative => (here, "the count is negative".to_owned()),
            Obstruction::Carries(0) => (here, "the robot has none left".to_owned()),
            Obstruction::Carries(number) => (here, format!("the robot has only {number}")),
            Obstruction::Fits(0) => (here, "there is a chip in this cell already".to_owned()),
            Obstruction::Fits(number) => (
                here,
                format!("there is room for only {number} from this cell down"),
            ),
            Obstruction::Finds(0) => (here, "there is none in this cell".to_owned()),
            Obstruction::Finds(number) => {
                (here, format!("only {number} can be reached from this cell"))
            }
        };
        let barrier = match obstruction {
            Obstruction::Blocked(cell) if cell == at => Some(Barrier::Obstacle),
            Obstruction::Blocked(_) => Some(Barrier::Edge),
            _ => None,
        };
        Fault {
            barrier,
            ..Fault::at(at, format!("cannot {attempt}: {reason}"))
        }
    }
}

impl Action {
    pub(super) fn check_count(self) -> Result<(), Obstruction> {
        use Action::{Drop, Get, Grab, LetGo, Pop};
        match self {
            Drop { count } | Get { count } | Grab { count } | LetGo { count } | Pop { count }
                if count < 0 =>
            {
                Err(Obstruction::Negative)
            }
            _ => Ok(()),
        }
    }
}
