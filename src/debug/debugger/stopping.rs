//! The commands that set and edit breakpoints.

use super::{Debugger, Motion};
use crate::compile::{Program, Vantage};
use crate::debug::breakpoints::{Anchor, Breakpoint, BreakpointId, Breakpoints};
use crate::debug::command::Location;
use crate::debug::expression::Expression;
use crate::debug::reply::{Refusal, Reply};
use crate::debug::watch::Watch;
use crate::source::Line;
use crate::vm::SiteId;
use crate::wording::Unknown;
use crate::world::Peer;

impl Debugger {
    pub(in crate::debug) fn add_breakpoint(
        &mut self,
        at: Location,
        only_robot: Option<Peer>,
        condition: Option<&str>,
    ) -> Result<Reply, Refusal> {
        let condition = condition.map(Expression::condition);
        let robot = only_robot.unwrap_or(self.view().robot());
        let id = self.add_at(at, robot, condition.as_ref())?;
        self.edit_breakpoint(id, |breakpoint| {
            breakpoint.only_robot = only_robot;
            breakpoint.condition = condition;
        })
    }

    pub(in crate::debug) fn add_logpoint(
        &mut self,
        at: Location,
        expression: &str,
    ) -> Result<Reply, Refusal> {
        let expression = Expression::value(expression);
        let id = self.add_at(at, self.view().robot(), Some(&expression))?;
        self.edit_breakpoint(id, |breakpoint| breakpoint.log = Some(expression))
    }

    pub(in crate::debug) fn add_watch(&mut self, expression: &str) -> Result<Reply, Refusal> {
        let watch = self.new_watch(expression)?;
        let (program, run) = (self.view().program(), self.target.timeline.run());
        let guessed =
            watch.guessed_variable(program, run.vantage(program, self.view().selected_depth()));
        let breakpoint = Breakpoint::new(run.robot(), program, Anchor::Watch(watch), None);
        let id = self.target.breakpoints.add(breakpoint);
        self.breakpoints_changed();
        Ok(match guessed {
            Some(variable) => Reply::GuessedWatch(id, variable),
            None => Reply::Breakpoint(id),
        })
    }

    pub(in crate::debug) fn set_condition(
        &mut self,
        id: BreakpointId,
        text: Option<&str>,
    ) -> Result<Reply, Refusal> {
        let condition = text.map(Expression::condition);
        let site = self.site_for(id, condition.as_ref())?;
        self.edit_breakpoint(id, |breakpoint| {
            breakpoint.site = site;
            breakpoint.condition = condition;
        })
    }

    pub(in crate::debug) fn set_expression(
        &mut self,
        id: BreakpointId,
        text: Option<&str>,
    ) -> Result<Reply, Refusal> {
        if matches!(self.breakpoint(id)?.anchor, Anchor::Watch(_)) {
            let watch = self.new_watch(text.unwrap_or_default())?;
            let (robot, program) = (self.view().robot(), self.view().program().id);
            return self.edit_breakpoint(id, |it| {
                (it.robot, it.program, it.anchor) = (robot, program, Anchor::Watch(watch))
            });
        }
        let log = text.map(Expression::value);
        let site = self.site_for(id, log.as_ref())?;
        self.edit_breakpoint(id, |breakpoint| {
            breakpoint.site = site;
            breakpoint.log = log;
        })
    }

    pub(in crate::debug) fn edit_breakpoint(
        &mut self,
        id: BreakpointId,
        edit: impl FnOnce(&mut Breakpoint),
    ) -> Result<Reply, Refusal> {
        edit(
            self.target
                .breakpoints
                .get_mut(id)
                .ok_or(Refusal::NoBreakpoint(id))?,
        );
        self.breakpoints_changed();
        Ok(Reply::Breakpoint(id))
    }

    /// Deletes one breakpoint, or with no id all of them.
    pub(in crate::debug) fn delete_breakpoint(
        &mut self,
        id: Option<BreakpointId>,
    ) -> Result<Reply, Refusal> {
        if let Some(id) = id {
            self.breakpoint(id)?;
        }
        self.target
            .breakpoints
            .remove(|other| id.is_none_or(|id| id == other));
        self.breakpoints_changed();
        Ok(Reply::Deleted(id))
    }

    /// Takes the breakpoints that an earlier debugger had.
    pub(in crate::debug) fn replace_breakpoints(&mut self, breakpoints: Breakpoints) {
        self.target.breakpoints = breakpoints;
    }

    fn breakpoint(&self, id: BreakpointId) -> Result<&Breakpoint, Refusal> {
        self.target
            .breakpoints
            .get(id)
            .ok_or(Refusal::NoBreakpoint(id))
    }

    fn breakpoints_changed(&mut self) {
        self.target.breakpoints.are_edited = true;
        if let Some(Motion::Forward(forward)) = &mut self.motion {
            forward.rearm();
        }
    }

    /// Adds a plain breakpoint to a robot's program, at a site where `expression` means something.
    fn add_at(
        &mut self,
        at: Location,
        robot: Peer,
        expression: Option<&Expression>,
    ) -> Result<BreakpointId, Refusal> {
        let member = self.target.timeline.team().get(robot);
        let program = &member.ok_or(Refusal::NoSuchRobot(robot))?.program;
        let (anchor, site) = match at {
            Location::Line(line) => {
                let site = first_fit(program, sites_at(program, line)?, expression)?;
                (Anchor::Line(program.site(site).line), site)
            }
            Location::Function(name) => {
                let names = program
                    .functions
                    .iter()
                    .map(|function| function.name.as_str());
                let function = program
                    .function_named(&name)
                    .ok_or_else(|| Refusal::NoFunction(Unknown::among(&name, names)))?;
                let site = program
                    .first_site_of(function)
                    .ok_or(Refusal::EmptyFunction(name))?;
                (
                    Anchor::Function(program.function(function).name.clone()),
                    first_fit(program, &[site], expression)?,
                )
            }
        };
        let breakpoint = Breakpoint::new(robot, program, anchor, Some(site));
        Ok(self.target.breakpoints.add(breakpoint))
    }

    /// A breakpoint's site, moved along its line if a new expression means something only there.
    fn site_for(
        &self,
        id: BreakpointId,
        expression: Option<&Expression>,
    ) -> Result<Option<SiteId>, Refusal> {
        let breakpoint = self.breakpoint(id)?;
        let program = breakpoint
            .program_in(self.view().team())
            .ok_or(Refusal::NoPlace)?;
        let mut sites = Vec::from_iter(breakpoint.site);
        match (&breakpoint.anchor, expression) {
            (Anchor::Watch(watch), Some(expression)) => {
                expression.compile(program, watch.vantage)?;
                return Ok(None);
            }
            (Anchor::Watch(_), None) => return Ok(None),
            (Anchor::Line(line), _) if !sites.is_empty() => sites.extend(program.sites_on(*line)),
            _ => {}
        }
        first_fit(program, &sites, expression).map(Some)
    }

    fn new_watch(&mut self, text: &str) -> Result<Watch, Refusal> {
        self.pause_search();
        Ok(Watch::new(
            Expression::value(text),
            &self.target.timeline,
            self.view().selected_depth(),
        )?)
    }
}

/// The sites on the first line that has any, from `line` on.
pub(super) fn sites_at(program: &Program, line: Line) -> Result<&[SiteId], Refusal> {
    match program.sites_on_or_after(line) {
        [] => Err(Refusal::NoStatement(line)),
        sites => Ok(sites),
    }
}

/// The first of `sites` where an expression means something. In a `for`, that is not its start.
fn first_fit(
    program: &Program,
    sites: &[SiteId],
    expression: Option<&Expression>,
) -> Result<SiteId, Refusal> {
    let mut first_error = None;
    for &site in sites {
        match expression.map(|expression| expression.compile(program, Vantage::Site(site))) {
            Some(Err(error)) => first_error = first_error.or(Some(error)),
            _ => return Ok(site),
        }
    }
    Err(first_error.map_or(Refusal::NoPlace, Refusal::Expression))
}
