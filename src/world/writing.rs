//! Writes one of a random world's draws as an ordinary world file.

use std::path::Path;

use serde_json::{Map, Value as Json, json};

use super::geometry::number;
use super::grid::Facing;
use super::named::names_in;
use super::{Goal, Piece, Setup, WorldKind};
use crate::files::toml::Document;
use crate::files::{FileError, read_text};

impl Setup {
    /// The text of this world's file, with `pieces` for its random part, and with `goal`.
    pub fn as_fixed_file(&self, pieces: &[Piece], goal: &Goal) -> Result<String, FileError> {
        let path = self.path().unwrap_or(Path::new(""));
        let mut keys = Document::new(path, &read_text(path)?.text).to_json()?;
        for key in ["random", "goal", "tolerance"] {
            keys.shift_remove(key);
        }
        // The new file is in another folder.
        for (name, file) in names_in(&mut keys).into_iter().zip(self.named_files()) {
            *name = std::path::absolute(file)
                .unwrap_or(file.clone())
                .to_string_lossy()
                .into();
        }
        for &piece in pieces {
            self.add(piece, &mut keys);
        }
        if !self.input.is_empty() {
            keys.insert(
                "input".to_owned(),
                self.input.iter().map(|line| line.as_str()).collect(),
            );
        }
        keys.insert("goal".to_owned(), goal.to_json());
        toml::to_string(&keys).map_err(|error| FileError::content(path, None, error.to_string()))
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
