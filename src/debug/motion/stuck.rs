//! What each of several robots is doing in a run that never ends: who waits for whom.

use crate::compile::{Loop, VariableId};
use crate::debug::team::Member;
use crate::debug::timeline::{Run, Timeline};
use crate::source::Line;
use crate::vm::SiteId;
use crate::world::Peer;

#[derive(Clone)]
pub struct Stuck {
    pub robot: Peer,
    /// That of the loop which it never leaves.
    pub line: Line,
    pub doing: Doing,
}

#[derive(Clone)]
pub enum Doing {
    /// It looks for a message, and never takes one. With no sender, anybody's would do.
    Waiting {
        sender: Option<Peer>,
        has_finished: bool,
    },
    /// The variables of the loop's test that nothing assigns.
    Looping(Vec<String>),
}

/// The run is now as it was at `earlier`. Empty for a run of one robot.
pub fn stuck_robots(timeline: &Timeline, earlier: &Run) -> Vec<Stuck> {
    let (run, team) = (timeline.run(), timeline.team());
    let stuck = |member: &Member| {
        let (robot, program) = (member.id, &member.program);
        let here = run.site_of(robot, program).filter(|_| !team.is_alone())?;
        let has_run =
            |site| run.machine_of(robot).visits(site) > earlier.machine_of(robot).visits(site);
        let looped = outermost_loop(member, run, has_run);
        let test = program.site(looped.map_or(here, |looped| looped.test));
        let (now, then) = (run.world.listening(robot), earlier.world.listening(robot));
        let doing = if now.looks > then.looks && now.takes == then.takes {
            let only_other = match team.members() {
                [one, other] => Some(if one.id == robot { other.id } else { one.id }),
                _ => None,
            };
            let sender = now.wants.or(only_other);
            let has_finished =
                sender.is_some_and(|it| team.get(it).is_some() && run.has_finished(it));
            Doing::Waiting {
                sender,
                has_finished,
            }
        } else {
            let is_assigned = |id: &VariableId| {
                let mut sites = (0..).map(SiteId).zip(&program.sites);
                sites.any(|(site, it)| it.writes.contains(id) && has_run(site))
            };
            let steady = test
                .reads
                .iter()
                .filter(|&id| !is_assigned(id))
                .map(|&id| program.variable(id));
            Doing::Looping(
                steady
                    .filter(|it| !it.is_constant)
                    .map(|it| it.name.clone())
                    .collect(),
            )
        };
        Some(Stuck {
            robot,
            line: test.line,
            doing,
        })
    };
    team.members().iter().filter_map(stuck).collect()
}

/// Of the loops that a robot's open calls stand in, the outermost whose test still runs.
fn outermost_loop(member: &Member, run: &Run, has_run: impl Fn(SiteId) -> bool) -> Option<Loop> {
    let (program, machine) = (&member.program, run.machine_of(member.id));
    (0..=machine.depth()).find_map(|depth| {
        let site = program.site(program.site_at(machine.pc_at(depth))?);
        let mut around = program
            .loops
            .iter()
            .rev()
            .filter(|it| it.range.contains_range(site.range));
        around.find(|it| has_run(it.test)).copied()
    })
}
