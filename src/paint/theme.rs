//! Themes: TOML files of dotted scopes, which fall back to their prefixes and inherit from other
//! themes.

use std::collections::BTreeMap;
use std::ops::Index;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use ratatui::style::Style;
use strum::VariantArray;

use super::style::{Palette, StyleError, parse_colour, parse_style};
use crate::capabilities::{Capabilities, Colours};
use crate::files::toml::{Document, Item, Table};
use crate::files::{FileError, config_folder, read_text};
use crate::wording::{did_you_mean, one_of};

static BUILT_IN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/themes");

const VERSION: i64 = 1;

pub struct Theme(Vec<Style>);

#[derive(Debug, thiserror::Error)]
pub enum ThemeError {
    #[error("there is no theme `{0}`; choose {names}", names = one_of(Theme::names().iter().map(String::as_str)))]
    Unknown(String),
    #[error("theme `{0}` inherits from itself")]
    Circular(String),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Style(#[from] StyleError),
}

/// What a piece of the screen is. `WorldTrailOld` is written `world.trail.old`.
#[derive(Clone, Copy, PartialEq, Eq, VariantArray, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[rustfmt::skip]
pub enum Scope {
    Ui, UiFaint, UiTitle, UiRule, UiFocus, UiSelection, UiKey, UiGood, UiBad, UiAlarm,
    Syntax, SyntaxKeyword, SyntaxType, SyntaxBuiltin, SyntaxFunction, SyntaxConstant, SyntaxConstantString,
    SyntaxComment, SyntaxOperator,
    SourceCurrent, SourceCaller, SourceFault, SourcePart, SourceValue, SourceMatch, SourceUnreached,
    SourceBreakpoint, SourceInline, SourceChanged,
    ProblemError, ProblemWarning, ProblemHint,
    WorldFloor, WorldTile, WorldTileOther, WorldWall, WorldRoom, WorldRobot, WorldTrail, WorldTrailFaded,
    WorldTrailOld, WorldPath, WorldBlocked, WorldRay, WorldRayRead, WorldThing, WorldBalloon, WorldMonster,
    WorldGoal, WorldFault, WorldRobotSecond, WorldRobotThird, WorldRobotFourth, WorldRobotFifth,
    TimelinePast, TimelineFuture,
}

/// A theme with all that it inherits.
/// Styles stay text until the end, so that a palette can be overridden.
#[derive(Default)]
struct Layers {
    palette: Palette,
    styles: BTreeMap<String, String>,
}

impl Theme {
    /// The default theme, or the built-in one if the user's own cannot be read.
    pub fn standard() -> Theme {
        Theme::load("default")
            .or_else(|_| Theme::from_layers("default", true))
            .unwrap_or_else(|_| Theme::unstyled())
    }

    pub fn unstyled() -> Theme {
        Theme(vec![Style::new(); Scope::VARIANTS.len()])
    }

    pub fn load(name: &str) -> Result<Theme, ThemeError> {
        let theme = Theme::from_layers(name, false)?;
        let forbids_colour = Capabilities::detect().colours == Colours::None;
        if forbids_colour {
            Theme::from_layers("monochrome", true)
        } else {
            Ok(theme)
        }
    }

    pub fn names() -> Vec<String> {
        let own = config_folder()
            .and_then(|folder| folder.join("themes").read_dir().ok())
            .into_iter()
            .flatten()
            .flatten();
        let paths = BUILT_IN
            .files()
            .map(|file| file.path().to_owned())
            .chain(own.map(|entry| entry.path()));
        let themes = paths.filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "toml")
        });
        let mut names: Vec<_> = themes
            .filter_map(|path| Some(path.file_stem()?.to_str()?.to_owned()))
            .collect();
        names.sort();
        names.dedup();
        names
    }

    fn from_layers(name: &str, built_in_only: bool) -> Result<Theme, ThemeError> {
        let mut layers = Layers::default();
        layers.add(name, built_in_only, &mut Vec::new())?;
        let colours = Capabilities::detect().colours;
        let style = |scope: &Scope| {
            let name = scope.name();
            let text = prefixes(&name).find_map(|prefix| layers.styles.get(prefix));
            text.map_or(Ok(Style::new()), |text| parse_style(text, &layers.palette))
                .map(|style| colours.degrade(style))
        };
        Ok(Theme(
            Scope::VARIANTS
                .iter()
                .map(style)
                .collect::<Result<_, _>>()?,
        ))
    }
}

impl Layers {
    /// `chain` holds the user's files that are being read.
    /// A name that is met again means the built-in theme.
    fn add(
        &mut self,
        name: &str,
        built_in_only: bool,
        chain: &mut Vec<PathBuf>,
    ) -> Result<(), ThemeError> {
        let file = format!("{name}.toml");
        let own = config_folder().map(|folder| folder.join("themes").join(&file));
        let (path, text, is_built_in) =
            match own.filter(|path| !built_in_only && crate::files::is_present(path)) {
                Some(path) if !chain.contains(&path) => {
                    chain.push(path.clone());
                    let text = read_text(&path)?.text;
                    (path, text, false)
                }
                own => {
                    let text = BUILT_IN
                        .get_file(&file)
                        .and_then(|file| file.contents_utf8());
                    let text = text.ok_or_else(|| {
                        if own.is_some() {
                            ThemeError::Circular(name.to_owned())
                        } else {
                            ThemeError::Unknown(name.to_owned())
                        }
                    })?;
                    (Path::new("themes").join(file), text.to_owned(), true)
                }
            };
        let read = Document::new(&path, &text).read(|table| {
            let table = table.allow(&["version", "inherits", "palette", "styles"])?;
            table.or("version", (), |item| item.version(VERSION))?;
            table.or("inherits", (), |item| {
                self.add(item.text()?, is_built_in, chain)
                    .map_err(|why| item.mistake(why))
            })?;
            for item in table
                .get("palette")
                .map(Item::table)
                .transpose()?
                .into_iter()
                .flat_map(Table::items)
            {
                let colour = parse_colour(&item.scalar_text()?, &self.palette)
                    .map_err(|why| item.mistake(why))?;
                self.palette.insert(item.key.to_owned(), colour);
            }
            table.or("styles", (), |styles| self.add_styles("", styles.table()?))
        });
        Ok(read?)
    }

    /// A dotted key that is not in quotes makes a table.
    fn add_styles(&mut self, prefix: &str, table: Table<'_>) -> crate::files::toml::Parsed<()> {
        let names: Vec<_> = Scope::VARIANTS.iter().map(|scope| scope.name()).collect();
        for item in table.items() {
            let key = format!("{prefix}{}", item.key);
            if let Ok(inner) = item.table() {
                self.add_styles(&format!("{key}."), inner)?;
            } else if names
                .iter()
                .flat_map(|name| prefixes(name))
                .any(|known| known == key)
            {
                parse_style(item.text()?, &self.palette).map_err(|why| item.mistake(why))?;
                self.styles.insert(key, item.text()?.to_owned());
            } else {
                return Err(item.mistake(format!(
                    "unknown scope `{key}`{}",
                    did_you_mean(&key, names.iter().map(String::as_str))
                )));
            }
        }
        Ok(())
    }
}

/// `a.b.c`, `a.b`, `a`.
fn prefixes(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(name), |name| Some(name.rsplit_once('.')?.0))
}

impl Scope {
    fn name(self) -> String {
        <&str>::from(self).replace('_', ".")
    }
}

impl Index<Scope> for Theme {
    type Output = Style;

    fn index(&self, scope: Scope) -> &Style {
        &self.0[scope as usize]
    }
}
