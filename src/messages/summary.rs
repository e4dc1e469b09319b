//! A run as JSON.

use serde::Serialize;
use serde_json::{Map, Value as Json};

use super::state::{state, verdict};
use super::team::about;
use crate::debug::{RobotView, Status, View};
use crate::random::Seed;
use crate::source::Line;
use crate::value::{Step, Value};
use crate::world::Peer;

/// What `run --format json` prints.
#[derive(Serialize)]
pub struct Summary {
    pub language: &'static str,
    pub status: Status,
    pub step: Step,
    pub line: Option<Line>,
    pub message: Option<String>,
    pub output: String,
    pub variables: Map<String, Json>,
    pub world: Json,
    pub goal: Option<bool>,
    /// Whether a real robot has reported the place that `world` and `goal` go by.
    pub measured: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<Seed>,
    #[serde(flatten)]
    pub team: Option<TeamSummary>,
}

/// Only a world that can hold several robots has this part.
#[derive(Serialize)]
pub struct TeamSummary {
    /// The selected one, which `line` and `variables` describe.
    robot: Peer,
    robots: Vec<RobotSummary>,
}

#[derive(Serialize)]
struct RobotSummary {
    id: Peer,
    status: Status,
    line: Option<Line>,
    output: String,
}

impl Summary {
    pub fn new(view: View<'_>) -> Summary {
        let status = view.status();
        let goal = view.setup().goal.as_ref().map(|_| view.has_met_goal());
        Summary {
            language: view.team().first().program.language.id,
            status,
            step: view.step(),
            line: view.innermost().line,
            message: match status {
                Status::Finished => (goal == Some(false)).then(|| verdict(view)),
                _ => Some(
                    view.stop_cause()
                        .map_or_else(|| state(view), super::stop_cause),
                ),
            },
            output: view.history().output(),
            variables: variables_as_json(view.depth(), view),
            world: view.world().state(),
            goal,
            measured: view.is_measured(),
            seed: view.setup().seed(),
            team: view.world().mail().map(|_| TeamSummary {
                robot: view.robot(),
                robots: view.robots().map(RobotSummary::new).collect(),
            }),
        }
    }

    /// The summary of a program that is not run, because it has errors.
    pub fn invalid(view: View<'_>) -> Summary {
        let error = view.program().first_error();
        let mut summary = Summary::new(view);
        for (robot, it) in summary
            .team
            .iter_mut()
            .flat_map(|team| &mut team.robots)
            .zip(view.robots())
        {
            if let Some(error) = it.member.program.first_error() {
                (robot.status, robot.line) =
                    (Status::Invalid, Some(it.member.program.line_of(error)));
            }
        }
        Summary {
            status: Status::Invalid,
            line: error.map(|error| view.program().line_of(error)),
            message: error.map(|error| about(view.robot(), error.message.clone(), view)),
            goal: view.setup().goal.as_ref().map(|_| false),
            ..summary
        }
    }
}

impl RobotSummary {
    fn new(robot: RobotView<'_>) -> RobotSummary {
        RobotSummary {
            id: robot.member.id,
            status: robot.status(),
            line: robot.line(),
            output: robot.output(),
        }
    }
}

pub fn variables_as_json(depth: usize, view: View<'_>) -> Map<String, Json> {
    let bindings = view.variables(depth).into_iter();
    bindings
        .map(|it| {
            (
                it.name.to_owned(),
                it.value.as_ref().map_or(Json::Null, Value::to_json),
            )
        })
        .collect()
}
