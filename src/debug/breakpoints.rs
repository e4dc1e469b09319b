//! Breakpoints, logpoints and watchpoints, and whether one of them fires at the present step.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::expression::{Evaluator, Expression, ExpressionError};
use super::follow::{Follow, Follows};
use super::team::{Member, Team};
use super::timeline::{Run, Seen, Timeline, Trap};
use super::watch::{Transition, Watch};
use crate::compile::{Program, ProgramId, Vantage};
use crate::source::Line;
use crate::value::{Step, Value};
use crate::vm::SiteId;
use crate::world::Peer;

/// The most calls whose values one hit of a watch keeps.
const MOST_TRANSITIONS: usize = 3;

#[derive(Default)]
pub struct Breakpoints {
    pub list: Vec<Breakpoint>,
    /// The steps at which one has stopped the run.
    pub stops: BTreeMap<Step, BreakpointId>,
    /// Whether the user has touched any since the program was last loaded.
    pub are_edited: bool,
    /// The highest id that has been given out.
    pub last_id: BreakpointId,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BreakpointId(pub u32);

pub struct Breakpoint {
    pub id: BreakpointId,
    /// The robot that it was set on. Unless it is a watch, it also stops any other that runs the
    /// same program.
    pub robot: Peer,
    /// The one robot that it stops, if the user has named one.
    pub only_robot: Option<Peer>,
    pub program: ProgramId,
    pub anchor: Anchor,
    /// The statement that it stops before.
    /// `None` for a watch, and while the program has no place for it.
    pub site: Option<SiteId>,
    pub condition: Option<Expression>,
    /// The expression that a logpoint logs instead of stopping.
    pub log: Option<Expression>,
    pub ignore: u64,
    pub is_enabled: bool,
    pub hits: u64,
}

pub enum Anchor {
    Line(Line),
    Function(String),
    Watch(Watch),
}

/// One breakpoint firing at one step.
#[derive(Clone)]
pub struct Hit {
    pub id: BreakpointId,
    pub robot: Peer,
    pub cause: Cause,
}

#[derive(Clone)]
pub enum Cause {
    Reached,
    Logged(Logged),
    /// A watched value has changed, in one call or in several.
    Changed {
        expression: Rc<str>,
        /// The first few, innermost first.
        transitions: Vec<Transition>,
        /// How many other calls it has changed in.
        more: usize,
    },
    /// The condition could not be worked out, which always stops the run.
    Broken(ExpressionError),
}

/// What a logpoint found.
#[derive(Clone)]
pub struct Logged {
    pub robot: Peer,
    pub expression: Rc<str>,
    pub value: Result<Seen, ExpressionError>,
}

/// Why a breakpoint cannot work in an edited program.
pub enum Defect {
    NoPlace,
    Expression(ExpressionError),
}

impl Breakpoints {
    /// One that has an id keeps it, if that is higher than any so far.
    pub fn add(&mut self, breakpoint: Breakpoint) -> BreakpointId {
        self.last_id = breakpoint
            .id
            .max(BreakpointId(self.last_id.0.saturating_add(1)));
        self.list.push(Breakpoint {
            id: self.last_id,
            ..breakpoint
        });
        self.last_id
    }

    pub fn get(&self, id: BreakpointId) -> Option<&Breakpoint> {
        self.list.iter().find(|breakpoint| breakpoint.id == id)
    }

    pub fn get_mut(&mut self, id: BreakpointId) -> Option<&mut Breakpoint> {
        self.list.iter_mut().find(|breakpoint| breakpoint.id == id)
    }

    pub fn remove(&mut self, is_removed: impl Fn(BreakpointId) -> bool) {
        self.list.retain(|breakpoint| !is_removed(breakpoint.id));
        self.stops.retain(|_, id| !is_removed(*id));
    }

    /// Those that are for this robot, on a line of its program.
    pub fn on_line(&self, line: Line, member: &Member) -> impl Iterator<Item = &Breakpoint> {
        self.list
            .iter()
            .filter(move |it| it.is_for(member) && it.line(&member.program) == Some(line))
    }

    /// The same, or else those on the next line that has a statement.
    pub fn at_or_after(&self, line: Line, member: &Member) -> Vec<BreakpointId> {
        let Some(&site) = member.program.sites_on_or_after(line).first() else {
            return Vec::new();
        };
        self.on_line(member.program.site(site).line, member)
            .map(|breakpoint| breakpoint.id)
            .collect()
    }

    /// The run need only be looked at where one of these stops it.
    pub fn traps(&self, timeline: &Timeline) -> Vec<Trap> {
        let traps = self.enabled().flat_map(|it| it.traps(timeline));
        traps.collect()
    }

    pub fn has_watch(&self) -> bool {
        self.enabled()
            .any(|breakpoint| matches!(breakpoint.anchor, Anchor::Watch(_)))
    }

    /// Takes the watches' present values as those to compare with.
    pub fn prime(&mut self, timeline: &mut Timeline, evaluator: &Evaluator) {
        for breakpoint in &mut self.list {
            breakpoint.with_watch(timeline, |watch, timeline| watch.prime(timeline, evaluator));
        }
    }

    fn watches_mut(&mut self) -> impl Iterator<Item = &mut Watch> {
        self.list
            .iter_mut()
            .filter_map(|breakpoint| match &mut breakpoint.anchor {
                Anchor::Watch(watch) => Some(watch),
                _ => None,
            })
    }

    /// The watches that keep to a call which is open in `run`.
    pub fn on_open_calls(&self, run: &Run) -> Vec<BreakpointId> {
        let is_open = |breakpoint: &&Breakpoint| match breakpoint.anchor {
            Anchor::Watch(Watch {
                call: Some(call), ..
            }) => run.machine_of(breakpoint.robot).depth_of(call).is_some(),
            _ => false,
        };
        self.list
            .iter()
            .filter(is_open)
            .map(|breakpoint| breakpoint.id)
            .collect()
    }

    /// Has these watches keep to the calls that are open now.
    pub fn attach(&mut self, ids: &[BreakpointId], timeline: &mut Timeline) {
        for breakpoint in self.list.iter_mut().filter(|it| ids.contains(&it.id)) {
            breakpoint.with_watch(timeline, |watch, timeline| {
                watch.attach(timeline.run(), timeline.program())
            });
        }
    }

    /// Forgets what was known of the steps after `step`, which will now go differently.
    pub fn forget_after(&mut self, step: Step) {
        self.stops.retain(|&stop, _| stop <= step);
        for watch in self.watches_mut() {
            watch.forget_call_after(step);
        }
    }

    /// The breakpoints that fire at the present step. Ignore counts are not yet applied.
    pub fn hits(&mut self, timeline: &mut Timeline, evaluator: &Evaluator) -> Vec<Hit> {
        let hit = |breakpoint: &mut Breakpoint| {
            let robot = match breakpoint.anchor {
                Anchor::Watch(_) => breakpoint.robot,
                _ => timeline.run().whose_turn(),
            };
            if !breakpoint.is_for(timeline.team().get(robot)?) {
                return None;
            }
            let cause =
                timeline.as_robot(robot, |timeline| breakpoint.fires(timeline, evaluator))?;
            Some(Hit {
                id: breakpoint.id,
                robot,
                cause,
            })
        };
        self.list
            .iter_mut()
            .filter(|it| it.is_enabled)
            .filter_map(hit)
            .collect()
    }

    /// The watches that the step in which the run has halted has changed.
    pub fn last_hits(&mut self, timeline: &mut Timeline, evaluator: &Evaluator) -> Vec<Hit> {
        let mut hits = self.hits(timeline, evaluator);
        hits.retain(|hit| {
            self.get(hit.id)
                .is_some_and(|it| matches!(it.anchor, Anchor::Watch(_)))
        });
        hits
    }

    /// Counts a hit. False if it is one to ignore.
    pub fn count(&mut self, hit: &Hit) -> bool {
        let Some(breakpoint) = self.get_mut(hit.id) else {
            return false;
        };
        breakpoint.hits = breakpoint.hits.saturating_add(1);
        let is_ignored = breakpoint.ignore > 0 && !matches!(hit.cause, Cause::Broken(_));
        breakpoint.ignore -= u64::from(is_ignored);
        !is_ignored
    }

    /// Moves each to its statement in its robot's edited program.
    pub fn follow(&mut self, follows: &Follows, new: &Team) {
        self.stops.clear();
        self.are_edited = false;
        for breakpoint in &mut self.list {
            match follows.get(breakpoint.robot).zip(new.get(breakpoint.robot)) {
                Some((follow, member)) => breakpoint.follow(follow, &member.program),
                None => breakpoint.site = None,
            }
        }
    }

    fn enabled(&self) -> impl Iterator<Item = &Breakpoint> {
        self.list.iter().filter(|breakpoint| breakpoint.is_enabled)
    }
}

impl Breakpoint {
    /// A plain one. It gets its id when it is added.
    pub fn new(robot: Peer, program: &Program, anchor: Anchor, site: Option<SiteId>) -> Breakpoint {
        Breakpoint {
            id: BreakpointId::default(),
            robot,
            only_robot: None,
            program: program.id,
            anchor,
            site,
            condition: None,
            log: None,
            ignore: 0,
            is_enabled: true,
            hits: 0,
        }
    }

    /// Whether it can stop this robot.
    pub fn is_for(&self, member: &Member) -> bool {
        let only_robot = match self.anchor {
            Anchor::Watch(_) => Some(self.robot),
            _ => self.only_robot,
        };
        member.program.id == self.program && only_robot.is_none_or(|robot| robot == member.id)
    }

    /// `None` if it is not in this program.
    pub fn line(&self, program: &Program) -> Option<Line> {
        let site = self.site.filter(|_| self.program == program.id)?;
        Some(program.site(site).line)
    }

    /// `None` if its robot has left the world.
    pub fn program_in<'a>(&self, team: &'a Team) -> Option<&'a Program> {
        let program = &*team.get(self.robot)?.program;
        (program.id == self.program).then_some(program)
    }

    /// Moves to its statement in the edited program, or else to whatever has its name or line.
    pub fn follow(&mut self, follow: &Follow, program: &Program) {
        self.program = program.id;
        self.site = self.site.and_then(|site| follow.stand_in(site));

        match &mut self.anchor {
            Anchor::Line(line) => {
                let last = program.sites_in_text_order().last();
                self.site =
                    self.site
                        .or(program.sites_on_or_after(*line).first().or(last).copied());
                *line = self.site.map_or(*line, |site| program.site(site).line);
            }
            Anchor::Function(name) => {
                self.site = program
                    .function_named(name)
                    .and_then(|it| program.first_site_of(it))
            }
            Anchor::Watch(watch) => watch.follow(follow, program),
        }
    }

    fn traps(&self, timeline: &Timeline) -> Vec<Trap> {
        let members = timeline.team().members().iter();
        let members = members.filter(|it| self.is_for(it));
        if let Anchor::Watch(watch) = &self.anchor {
            return members.flat_map(|it| watch.traps(it, timeline)).collect();
        }
        let trap = |member: &Member| {
            let (site, condition) = (self.site?, self.condition.as_ref());
            let snippet = |it: &Expression| it.compile(&member.program, Vantage::Site(site)).ok();
            Some(member.trap(site, condition.and_then(|it| snippet(it)?.guard())))
        };
        members.filter_map(trap).collect()
    }

    fn with_watch(&mut self, timeline: &mut Timeline, act: impl FnOnce(&mut Watch, &Timeline)) {
        if self.program_in(timeline.team()).is_some()
            && let Anchor::Watch(watch) = &mut self.anchor
        {
            timeline.as_robot(self.robot, |timeline| act(watch, timeline));
        }
    }

    pub fn defect(&self, team: &Team) -> Option<Defect> {
        let Some(program) = self.program_in(team) else {
            return Some(Defect::NoPlace);
        };
        let error = match (&self.anchor, self.site) {
            (Anchor::Watch(watch), _) => watch.expression.compile(program, watch.vantage).err(),
            (_, Some(site)) => {
                let mut expressions = self.condition.iter().chain(&self.log);
                expressions
                    .find_map(|expression| expression.compile(program, Vantage::Site(site)).err())
            }
            (_, None) => return Some(Defect::NoPlace),
        };
        error.map(Defect::Expression)
    }

    fn fires(&mut self, timeline: &Timeline, evaluator: &Evaluator) -> Option<Cause> {
        match &mut self.anchor {
            Anchor::Watch(watch) => {
                return watch_fires(watch, self.condition.as_ref(), timeline, evaluator);
            }
            _ if self.site != timeline.site() => return None,
            // A function's first statement may be a loop's test, which runs again without a new
            // call.
            Anchor::Function(_) if !timeline.is_at_entry() => return None,
            _ => {}
        }
        let evaluate = |expression| evaluator.evaluate(expression, timeline, timeline.depth());
        match (self.condition.as_ref().map(evaluate), &self.log) {
            (Some(Err(error)), _) => Some(Cause::Broken(error)),
            (Some(Ok(Some(Value::Bool(false)))), _) => None,
            (_, Some(log)) => {
                let value = evaluate(log).map(|value| value.map(Value::abridged));
                Some(Cause::Logged(Logged {
                    robot: timeline.run().robot(),
                    expression: log.text.clone(),
                    value,
                }))
            }
            (_, None) => Some(Cause::Reached),
        }
    }
}

/// The condition is worked out in each call whose value has changed.
fn watch_fires(
    watch: &mut Watch,
    condition: Option<&Expression>,
    timeline: &Timeline,
    evaluator: &Evaluator,
) -> Option<Cause> {
    let mut transitions = Vec::new();
    let mut more = 0;
    for transition in watch.look(timeline, evaluator) {
        if let Some(condition) = condition {
            let vantage = watch.vantage_for(condition, timeline, transition.depth);
            match evaluator.evaluate_from(vantage, condition, timeline, transition.depth) {
                Err(error) => return Some(Cause::Broken(error)),
                Ok(Some(Value::Bool(false))) => continue,
                Ok(_) => {}
            }
        }
        if transitions.len() < MOST_TRANSITIONS {
            transitions.push(transition);
        } else {
            more += 1;
        }
    }
    (!transitions.is_empty()).then(|| Cause::Changed {
        expression: watch.expression.text.clone(),
        transitions,
        more,
    })
}

impl fmt::Display for BreakpointId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
