//! The random part of a world. It is drawn before the run, so a run itself is never random.
//!
//! A seed must give the same world in every release: do not change what is drawn, or in what order.

use std::fmt;

use super::{AnyWorld, Cell, Point, Pose};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits;
use crate::random::{Random, Seed};

/// One thing that is put into a world.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Piece {
    Robot(Pose),
    Obstacle(Cell),
    Chip(Cell),
    Balloon(Cell),
    Wall { corner: Point, size: Point },
    Object(Point),
}

/// A key of the `random` table, and of the world file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Sort {
    Robot,
    Obstacles,
    Chips,
    Balloons,
    Walls,
    Objects,
}

/// A world that pieces can be put into.
pub trait Scatter {
    /// In the order in which they are drawn.
    fn sorts(&self) -> &'static [Sort];

    /// A piece at a random place, where it may not fit.
    fn propose(&self, sort: Sort, random: &mut Random) -> Piece;

    /// False, with nothing changed, if the piece does not fit.
    fn put(&mut self, piece: Piece) -> bool;

    /// So many misses in a row mean that there is no room.
    fn patience(&self) -> usize;
}

/// What a world file asks for.
#[derive(Clone)]
pub struct Recipe {
    /// The world without its random part.
    base: AnyWorld,
    counts: Vec<(Sort, usize)>,
    pub seed: Seed,
}

/// Which of a recipe's worlds is meant.
#[derive(Clone, Debug, PartialEq)]
pub enum Draw {
    Seed(Seed),
    Pieces(Vec<Piece>),
}

#[derive(Debug, thiserror::Error)]
#[error("there is no room for all of `random.{}`", <&str>::from(.0))]
pub struct NoRoom(Sort);

impl Recipe {
    pub(super) fn read(item: Item<'_>, base: &AnyWorld) -> Parsed<Recipe> {
        let mut base = base.clone();
        let sorts = base.scatter().map_or(&[][..], |world| world.sorts());
        let keys: Vec<&str> = sorts.iter().map(Into::into).chain(["seed"]).collect();
        let table: Table<'_> = item.table()?.allow(&keys)?;
        let count = |&sort: &Sort| {
            let count = table.or(sort.into(), 0, |item| match sort {
                Sort::Robot => item.boolean().map(i64::from),
                _ => item.int(0..=limits::RANDOM_PIECES),
            })?;
            Ok((sort, count as usize))
        };
        Ok(Recipe {
            counts: sorts.iter().map(count).collect::<Parsed<_>>()?,
            // A larger number would not be read exactly.
            seed: Seed(table.or("seed", 1, |item| item.int(0..=(1 << 53) - 1))? as u64),
            base,
        })
    }

    pub fn pieces(&self, seed: Seed) -> Result<Vec<Piece>, NoRoom> {
        let (mut world, mut random, mut pieces) =
            (self.base.clone(), Random::new(seed), Vec::new());
        let Some(world) = world.scatter() else {
            return Ok(pieces);
        };
        for &(sort, count) in &self.counts {
            for _ in 0..count {
                let fitting = (0..world.patience()).find_map(|_| {
                    let piece = world.propose(sort, &mut random);
                    world.put(piece).then_some(piece)
                });
                pieces.push(fitting.ok_or(NoRoom(sort))?);
            }
        }
        Ok(pieces)
    }

    pub fn world(&self, draw: &Draw) -> Result<AnyWorld, NoRoom> {
        let pieces = match draw {
            Draw::Seed(seed) => &self.pieces(*seed)?,
            Draw::Pieces(pieces) => pieces,
        };
        let mut world = self.base.clone();
        let misfit = pieces
            .iter()
            .find(|&&piece| !world.scatter().is_some_and(|world| world.put(piece)));
        misfit.map_or(Ok(world), |piece| Err(NoRoom(piece.sort())))
    }
}

impl Piece {
    pub fn sort(self) -> Sort {
        match self {
            Piece::Robot(_) => Sort::Robot,
            Piece::Obstacle(_) => Sort::Obstacles,
            Piece::Chip(_) => Sort::Chips,
            Piece::Balloon(_) => Sort::Balloons,
            Piece::Wall { .. } => Sort::Walls,
            Piece::Object(_) => Sort::Objects,
        }
    }
}

impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Piece::Robot(Pose { at, heading }) => write!(f, "the robot at {at} heading {heading}°"),
            Piece::Obstacle(cell) => write!(f, "an obstacle at {cell}"),
            Piece::Chip(cell) => write!(f, "a chip at {cell}"),
            Piece::Balloon(cell) => write!(f, "a balloon at {cell}"),
            Piece::Wall { corner, size } => {
                write!(f, "a wall of {} by {} mm at {corner}", size.x, size.y)
            }
            Piece::Object(place) => write!(f, "an object at {place}"),
        }
    }
}
