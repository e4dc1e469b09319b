//! The `random` table of a world file, and the worlds that it gives.
//!
//! A seed must give the same world in every release: do not change what is drawn, or in what order.

use super::AnyWorld;
use super::scatter::{Piece, Sort};
use crate::files::toml::{Item, Parsed, Table};
use crate::limits;
use crate::random::{Random, Seed};

/// A larger number in a world file would not be read exactly.
pub(super) const LARGEST_SEED: i64 = (1 << 53) - 1;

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
            seed: Seed(table.or("seed", 1, |item| item.int(0..=LARGEST_SEED))? as u64),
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
