//! The lines between panes that the user has moved, which are remembered from run to run.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::{FileError, is_present, read_text, state_folder, write_atomically};

const VERSION: u32 = 1;

/// A line that can be moved, named by the pane whose size it sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Split {
    SourceWidth,
    VariablesWidth,
    VariablesHeight,
    SensorsHeight,
    OutputHeight,
    TabsHeight,
}

#[derive(Default)]
pub struct Splits {
    /// Each size is a share of the screen, so that it still suits after a resize.
    shares: BTreeMap<Split, f64>,
    /// `None` if they are not to be saved.
    file: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
struct Saved {
    version: u32,
    splits: BTreeMap<Split, f64>,
}

impl Splits {
    /// A file that cannot be read is an error, so that it is not written over.
    pub fn load() -> Result<Splits, FileError> {
        let file = state_folder().map(|folder| folder.join("layout.json"));
        let Some(path) = file.as_ref().filter(|path| is_present(path)) else {
            return Ok(Splits {
                file,
                ..Splits::default()
            });
        };
        let unusable = |why: String| {
            FileError::content(
                path,
                None,
                format!("{why}; delete the file to have the layout remembered again"),
            )
        };
        let saved: Saved = serde_json::from_str(&read_text(path)?.text)
            .map_err(|error| unusable(error.to_string()))?;
        if saved.version != VERSION {
            return Err(unusable(format!("version {} is not known", saved.version)));
        }
        Ok(Splits {
            shares: saved.splits,
            file,
        })
    }

    pub fn save(&self) -> Result<(), FileError> {
        let Some(path) = &self.file else {
            return Ok(());
        };
        let saved = Saved {
            version: VERSION,
            splits: self.shares.clone(),
        };
        write_atomically(path, serde_json::json!(saved).to_string().as_bytes())
    }

    /// The size that the user chose, out of `whole`.
    pub fn get(&self, split: Split, whole: u16) -> Option<u16> {
        self.shares
            .get(&split)
            .map(|share| (share * f64::from(whole)).round() as u16)
    }

    pub fn set(&mut self, split: Split, size: u16, whole: u16) {
        self.shares
            .insert(split, f64::from(size) / f64::from(whole.max(1)));
    }

    pub fn clear(&mut self) {
        self.shares.clear();
    }
}

impl Split {
    pub fn is_width(self) -> bool {
        matches!(self, Split::SourceWidth | Split::VariablesWidth)
    }
}
