//! One type for all four worlds, so that the rest of the program need not be generic.

use std::ops::{Deref, DerefMut};

use serde_json::Value as Json;

use super::arena::{self, Arena};
use super::drone::{self, Drone};
use super::dungeon::{self, Dungeon};
use super::grid::{self, Grid};
use super::scatter::Scatter;
use super::{Args, Fault, Model, OpResult, Physical, Reach, Report, Request, World, WorldKind};
use crate::files::toml::{Parsed, Table};
use crate::value::Value;
use crate::world::named::Named;

#[derive(Clone)]
pub enum AnyWorld {
    Grid(Grid),
    Arena(Arena),
    Drone(Drone),
    Dungeon(Dungeon),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Grid(grid::Op),
    Arena(arena::Op),
    Drone(drone::Op),
    Dungeon(dungeon::Op),
}

macro_rules! each {
    ($any:expr, $world:ident => $body:expr) => {
        match $any {
            AnyWorld::Grid($world) => $body,
            AnyWorld::Arena($world) => $body,
            AnyWorld::Drone($world) => $body,
            AnyWorld::Dungeon($world) => $body,
        }
    };
}

impl AnyWorld {
    pub fn default_of(kind: WorldKind) -> AnyWorld {
        match kind {
            WorldKind::Grid => AnyWorld::Grid(Grid::default()),
            WorldKind::Arena => AnyWorld::Arena(Arena::default()),
            WorldKind::Drone => AnyWorld::Drone(Drone::default()),
            WorldKind::Dungeon => AnyWorld::Dungeon(Dungeon::default()),
        }
    }

    pub(super) fn read(
        kind: WorldKind,
        table: Table<'_>,
        common: &[&str],
        files: &mut Named<'_>,
    ) -> Parsed<AnyWorld> {
        fn read_into<W: Model>(
            world: &mut W,
            table: Table<'_>,
            common: &[&str],
            files: &mut Named<'_>,
        ) -> Parsed<()> {
            *world = W::read(table.allow(&[common, W::KEYS].concat())?, files)?;
            Ok(())
        }
        let mut any = AnyWorld::default_of(kind);
        each!(&mut any, world => read_into(world, table, common, files))?;
        Ok(any)
    }

    pub fn perform(&mut self, primitive: Primitive, args: Args<'_>, log: &mut Report) -> OpResult {
        match (self, primitive) {
            (AnyWorld::Grid(world), Primitive::Grid(op)) => world.perform(op, args, log),
            (AnyWorld::Arena(world), Primitive::Arena(op)) => world.perform(op, args, log),
            (AnyWorld::Drone(world), Primitive::Drone(op)) => world.perform(op, args, log),
            (AnyWorld::Dungeon(world), Primitive::Dungeon(op)) => world.perform(op, args, log),
            (world, _) => Err(world.foreign()),
        }
    }

    /// The cells that a primitive would cross or test, in a world that has cells.
    pub fn reach(&self, primitive: Primitive, args: Args<'_>) -> Option<Reach> {
        match (self, primitive) {
            (AnyWorld::Grid(grid), Primitive::Grid(op)) => grid.reach(op, args),
            _ => None,
        }
    }

    pub fn differs(&self, earlier: &AnyWorld) -> bool {
        match (self, earlier) {
            (AnyWorld::Grid(world), AnyWorld::Grid(earlier)) => world.differs(earlier),
            (AnyWorld::Arena(world), AnyWorld::Arena(earlier)) => world.differs(earlier),
            (AnyWorld::Drone(world), AnyWorld::Drone(earlier)) => world.differs(earlier),
            (AnyWorld::Dungeon(world), AnyWorld::Dungeon(earlier)) => world.differs(earlier),
            _ => true,
        }
    }

    /// `None` for a world that has no random part.
    pub(super) fn scatter(&mut self) -> Option<&mut dyn Scatter> {
        match self {
            AnyWorld::Grid(grid) => Some(grid),
            AnyWorld::Arena(arena) => Some(arena),
            AnyWorld::Drone(_) | AnyWorld::Dungeon(_) => None,
        }
    }

    fn foreign(&self) -> Fault {
        Fault::new(format!("this cannot be done in the {} world", self.kind()))
    }
}

impl Deref for AnyWorld {
    type Target = dyn World;

    fn deref(&self) -> &Self::Target {
        each!(self, world => world)
    }
}

impl DerefMut for AnyWorld {
    fn deref_mut(&mut self) -> &mut Self::Target {
        each!(self, world => world)
    }
}

/// The driver link; see [`Physical`].
impl AnyWorld {
    pub fn request(&self, primitive: Primitive, args: Args<'_>) -> Result<Option<Request>, Fault> {
        Ok(match (self, primitive) {
            (AnyWorld::Grid(world), Primitive::Grid(op)) => {
                world.request(op, args)?.map(Request::Grid)
            }
            (AnyWorld::Arena(world), Primitive::Arena(op)) => {
                world.request(op, args)?.map(Request::Arena)
            }
            (AnyWorld::Drone(world), Primitive::Drone(op)) => {
                world.request(op, args)?.map(Request::Drone)
            }
            _ => None,
        })
    }

    pub fn reckon(
        &mut self,
        primitive: Primitive,
        request: &Request,
        reply: &Json,
        log: &mut Report,
    ) -> OpResult {
        match (self, primitive, request) {
            (AnyWorld::Grid(world), Primitive::Grid(op), Request::Grid(sent)) => {
                world.reckon(op, sent, reply, log)
            }
            (AnyWorld::Arena(world), Primitive::Arena(op), Request::Arena(sent)) => {
                world.reckon(op, sent, reply, log)
            }
            (AnyWorld::Drone(world), Primitive::Drone(op), Request::Drone(sent)) => {
                world.reckon(op, sent, reply, log)
            }
            (world, ..) => Err(world.foreign()),
        }
    }

    pub fn parse_request(&self, line: Json) -> Result<Request, Fault> {
        let parsed = match self {
            AnyWorld::Grid(_) => serde_json::from_value(line).map(Request::Grid),
            AnyWorld::Arena(_) => serde_json::from_value(line).map(Request::Arena),
            AnyWorld::Drone(_) => serde_json::from_value(line).map(Request::Drone),
            AnyWorld::Dungeon(_) => return Err(self.foreign()),
        };
        parsed.map_err(|error| Fault::new(format!("bad request: {error}")))
    }

    pub fn serve(&mut self, request: &Request) -> Result<Json, Fault> {
        let log = &mut Report::default();
        match (self, request) {
            (AnyWorld::Grid(world), Request::Grid(request)) => world.serve(request, log),
            (AnyWorld::Arena(world), Request::Arena(request)) => world.serve(request, log),
            (AnyWorld::Drone(world), Request::Drone(request)) => world.serve(request, log),
            (world, _) => Err(world.foreign()),
        }
    }
}

impl WorldKind {
    /// Empty if no real robot can stand in for this world.
    pub fn probes(self) -> Vec<(&'static str, Request)> {
        fn wrap<W: Physical>(variant: fn(W::Request) -> Request) -> Vec<(&'static str, Request)> {
            W::probes()
                .into_iter()
                .map(|(label, request)| (label, variant(request)))
                .collect()
        }
        match self {
            WorldKind::Grid => wrap::<Grid>(Request::Grid),
            WorldKind::Arena => wrap::<Arena>(Request::Arena),
            WorldKind::Drone => wrap::<Drone>(Request::Drone),
            WorldKind::Dungeon => Vec::new(),
        }
    }
}

impl Primitive {
    /// Whether it only asks, so that an expression in the debugger may use it.
    pub fn is_question(self) -> bool {
        match self {
            Primitive::Grid(op) => !matches!(op, grid::Op::Do(_) | grid::Op::Route),
            Primitive::Arena(op) => op.is_question(),
            Primitive::Drone(op) => op.is_question(),
            Primitive::Dungeon(op) => op.is_question(),
        }
    }

    /// The question "could this be done?".
    pub fn attempt(self) -> Option<Primitive> {
        match self {
            Primitive::Grid(grid::Op::Do(verb)) => Some(Primitive::Grid(grid::Op::Can(verb))),
            _ => None,
        }
    }

    /// The action that such a question is about.
    pub fn attempted(self) -> Option<Primitive> {
        match self {
            Primitive::Grid(grid::Op::Can(verb)) => Some(Primitive::Grid(grid::Op::Do(verb))),
            _ => None,
        }
    }

    /// A walk to one side, as the argument that stands for it in a route.
    pub fn in_route(self) -> Option<Value> {
        match self {
            Primitive::Grid(grid::Op::Do(grid::Verb::Walk(grid::Way::Side(side)))) => {
                Some(side.to_value())
            }
            _ => None,
        }
    }
}
