//! The moves that the check makes. They all go the same way, so their sum is the room they need.

use crate::world::grid::{Action, Side, Way};
use crate::world::{AnyWorld, Request, WorldKind, arena, grid};

/// The lengths of the three moves. The last must take well over a second on a usual robot.
const MILLIMETRES: [f64; 3] = [50.0, 100.0, 300.0];
const CELLS: [i64; 3] = [1, 2, 2];

pub struct Plan {
    pub side: Side,
    /// The move that is left to end by itself.
    pub(super) first: Request,
    /// The move that `stop` interrupts. It is twice as long as the first.
    pub(super) stopped: Request,
    /// The move in which the pings end, for a driver that has a heartbeat.
    pub(super) unpinged: Option<Request>,
}

impl Plan {
    /// Goes forwards, unless `world` has room only on another side. `None` for a drone.
    pub(super) fn in_world(world: &AnyWorld, has_heartbeat: bool) -> Option<Plan> {
        let towards = |side| Plan::towards(side, world.kind(), has_heartbeat);
        [Side::Front, Side::Right, Side::Back, Side::Left]
            .into_iter()
            .filter_map(towards)
            .find(|plan| world.clone().serve(&plan.total()).is_ok())
            .or_else(|| towards(Side::Front))
    }

    fn towards(side: Side, kind: WorldKind, has_heartbeat: bool) -> Option<Plan> {
        let drive = |mm| Request::Arena(arena::Request::Move { mm });
        let way = Way::Side(side);
        let walk = |steps| Request::Grid(grid::Request::Do(Action::Walk { steps, way }));
        let [first, stopped, unpinged] = match (kind, side) {
            (WorldKind::Arena, Side::Front) => MILLIMETRES.map(drive),
            (WorldKind::Arena, Side::Back) => MILLIMETRES.map(|mm| drive(-mm)),
            (WorldKind::Grid, _) => CELLS.map(walk),
            _ => return None,
        };
        Some(Plan {
            side,
            first,
            stopped,
            unpinged: has_heartbeat.then_some(unpinged),
        })
    }

    pub fn moves(&self) -> impl Iterator<Item = &Request> {
        [&self.first, &self.stopped]
            .into_iter()
            .chain(&self.unpinged)
    }

    /// One move that goes as far as all of them together.
    pub fn total(&self) -> Request {
        self.first
            .with_amount(self.moves().map(Request::amount).sum())
    }
}
