//! Writes a world file again, with what the command line or the grader has changed in its world.

use std::path::Path;

use serde_json::{Map, Value as Json, json};

use super::geometry::number;
use super::grid::Facing;
use super::named::names_in;
use super::recipe::LARGEST_SEED;
use super::{AnyWorld, Draw, Goal, Piece, Setup, WorldKind};
use crate::files::FileError;
use crate::files::toml::Document;

impl Setup {
    /// The text of this world's file, with `pieces` for its random part, and with `goal`.
    pub fn as_fixed_file(&self, pieces: &[Piece], goal: &Goal) -> Result<String, FileError> {
        let mut keys = self.keys()?;
        // The new file is in another folder.
        for (name, file) in names_in(&mut keys).into_iter().zip(self.named_files()) {
            *name = std::path::absolute(file)
                .unwrap_or(file.clone())
                .to_string_lossy()
                .into();
        }
        self.fix(pieces, &mut keys);
        self.put_input(&mut keys);
        put_goal(goal, &mut keys);
        self.text_of(&keys)
    }

    /// The text of a file that gives this very world, if the files that it names are called `names`
    /// and its flight log is [`Setup::flight_log`]. `None` for a default world that is unchanged.
    pub fn as_packed_file(&self, names: &[&str]) -> Result<Option<String>, FileError> {
        let own = self.keys()?;
        let mut keys = own.clone();
        for (name, new) in names_in(&mut keys).into_iter().zip(names) {
            *name = (*new).into();
        }
        keys.shift_remove("columns");
        match &self.random {
            Some((recipe, Draw::Seed(seed))) if *seed == recipe.seed => {}
            Some((_, Draw::Seed(seed))) if seed.0 <= LARGEST_SEED as u64 => {
                keys["random"]["seed"] = seed.0.into()
            }
            Some((_, Draw::Seed(seed))) => self.fix(&self.pieces(*seed)?, &mut keys),
            Some((_, Draw::Pieces(pieces))) => self.fix(pieces, &mut keys),
            None => {}
        }
        self.put_input(&mut keys);
        if let Some(files) = self.world.files().filter(|it| it.names().next().is_some()) {
            let texts = files.names().map(|name| (name, files.text(name)));
            keys.insert("files".to_owned(), texts.collect());
        }
        if let Some(goal) = self.goal.as_ref().filter(|_| self.is_goal_replaced) {
            put_goal(goal, &mut keys);
        }
        // Only the file's own text has its comments.
        if keys == own {
            return Ok(self.path().map(|_| self.text.to_string()));
        }
        self.text_of(&keys).map(Some)
    }

    /// The flight as a log of its own, without the columns and the rows that make no difference.
    /// `None` unless the world file names a log.
    pub fn flight_log(&self) -> Option<String> {
        match &self.world {
            AnyWorld::Drone(drone) if !self.named_files().is_empty() => {
                Some(drone.plotted().to_csv())
            }
            _ => None,
        }
    }

    fn keys(&self) -> Result<Map<String, Json>, FileError> {
        match self.path() {
            Some(path) => Document::new(path, &self.text).to_json(),
            None => Ok(Map::from_iter([(
                "kind".to_owned(),
                json!(self.world.kind()),
            )])),
        }
    }

    fn text_of(&self, keys: &Map<String, Json>) -> Result<String, FileError> {
        let path = self.path().unwrap_or(Path::new(""));
        toml::to_string(keys).map_err(|error| FileError::content(path, None, error.to_string()))
    }

    fn put_input(&self, keys: &mut Map<String, Json>) {
        if !self.input.is_empty() || keys.contains_key("input") {
            let lines = self.input.iter().map(|line| line.as_str());
            keys.insert("input".to_owned(), lines.collect());
        }
    }

    /// Puts `pieces` in place of the random part.
    fn fix(&self, pieces: &[Piece], keys: &mut Map<String, Json>) {
        keys.shift_remove("random");
        for &piece in pieces {
            self.add(piece, keys);
        }
    }

    fn add(&self, piece: Piece, keys: &mut Map<String, Json>) {
        let entry = keys.entry(<&str>::from(piece.sort())).or_insert(Json::Null);
        let item = match piece {
            Piece::Robot(pose) => {
                entry["at"] = pose.at.to_json();
                match self.world.kind() {
                    WorldKind::Grid => entry["facing"] = json!(Facing::nearest(pose.heading)),
                    _ => entry["heading"] = pose.heading.into(),
                }
                return;
            }
            Piece::Obstacle(cell) | Piece::Chip(cell) | Piece::Balloon(cell) => cell.to_json(),
            Piece::Wall { corner, size } => json!([corner.x, corner.y, size.x, size.y].map(number)),
            Piece::Object(place) => place.to_json(),
        };
        match entry {
            Json::Array(list) => list.push(item),
            absent => *absent = json!([item]),
        }
    }
}

fn put_goal(goal: &Goal, keys: &mut Map<String, Json>) {
    keys.shift_remove("tolerance");
    keys.shift_remove("goal");
    keys.insert("goal".to_owned(), goal.to_json());
}
