//! Which of a log's columns may give the time and each reading, and in what unit.

use super::unit::{MICROSECONDS, MILLISECONDS, Unit};
use crate::files::toml::{Item, Parsed};
use crate::world::drone::gauge::{Field, Gauge};

/// A world file's `[columns]`.
#[derive(Default)]
pub struct Chosen(Vec<Choice>);

pub struct Choice {
    pub field: Field,
    pub name: String,
    unit: Option<Unit>,
}

/// A column that could give a field.
pub struct Candidate {
    pub field: Field,
    pub index: usize,
    pub unit: UnitSource,
}

/// What is known of a column's unit.
#[derive(Clone, PartialEq)]
pub enum UnitSource {
    /// The world file, the column's name or the log's layout says it.
    Stated(Unit),
    /// The column's name has a unit that is not one of its field.
    Unknown(String),
    /// Nothing says it, so it is taken to be the drone's own.
    Assumed,
    /// Nothing says it, and loggers differ.
    Missing,
}

/// A name that loggers give a column, and what its unit is if the name states none.
type Known = (&'static str, Usual);

#[derive(Clone, Copy)]
enum Usual {
    Own,
    Varies,
    Is(Unit),
    /// A logger that also writes one of these columns uses this unit, or else the drone's own.
    Beside(&'static [&'static str], Option<Unit>),
}

const ARDUPILOT: Usual = Usual::Beside(&["press"], None);
const PX4: Usual = Usual::Beside(&["timestampsample", "baroaltmeter"], Some(MICROSECONDS));
/// Words in a name's brackets that are no unit.
const QUALIFIERS: [&str; 8] = ["agl", "msl", "amsl", "asl", "utc", "unix", "epoch", "local"];

/// A field's usual names, in lower case with only letters and digits, the most wanted first.
fn known_names(field: Field) -> &'static [Known] {
    use Usual::{Is, Own, Varies};
    match field {
        Field::Time => &[
            ("t", Own),
            ("time", Own),
            ("osdflytime", Varies),
            ("flighttime", Varies),
            ("elapsed", Varies),
            ("elapsedtime", Varies),
            ("timestamp", PX4),
            ("timeus", Is(MICROSECONDS)),
            ("timems", Is(MILLISECONDS)),
            ("timeboot", Varies),
            ("uptime", Varies),
            ("datetime", Varies),
        ],
        // Height above the take-off point is what a program means by altitude.
        Field::Gauge(Gauge::Altitude) => &[
            ("heightabovetakeoff", Own),
            ("altitudeabovetakeoff", Own),
            ("osdheight", Varies),
            ("relativealtitude", Varies),
            ("relativealt", Varies),
            ("altitude", Own),
            ("height", Varies),
            ("alt", ARDUPILOT),
            ("baroalt", Varies),
            ("osdaltitude", Varies),
            ("altitudeabovesealevel", Varies),
        ],
        Field::Gauge(Gauge::Inclination) => {
            &[("inclination", Own), ("osdpitch", Own), ("pitch", Varies)]
        }
        Field::Gauge(Gauge::Temperature) => &[
            ("temperature", Own),
            ("temp", ARDUPILOT),
            ("barotemp", Varies),
        ],
        Field::Gauge(Gauge::Acceleration) => &[("acceleration", Own), ("accel", Varies)],
    }
}

impl Chosen {
    /// Each key is a field, with a column's name or `{ name, unit }`.
    pub fn read(item: Item<'_>) -> Parsed<Chosen> {
        let table = item.table()?.allow(&Field::ALL.map(Field::key))?;
        let mut choices = Vec::new();
        for field in Field::ALL {
            let Some(item) = table.get(field.key()) else {
                continue;
            };
            if let Ok(name) = item.text() {
                choices.push(Choice {
                    field,
                    name: name.to_owned(),
                    unit: None,
                });
                continue;
            }
            let keys = item.table()?.allow(&["name", "unit"])?;
            let unit = keys.or("unit", None, |unit| {
                let text = unit.text()?;
                Unit::parse(text, field)
                    .map(Some)
                    .ok_or_else(|| unit.mistake(Unit::refusal(text, field)))
            })?;
            choices.push(Choice {
                field,
                name: keys.require("name")?.text()?.to_owned(),
                unit,
            });
        }
        Ok(Chosen(choices))
    }

    pub fn get(&self, field: Field) -> Option<&Choice> {
        self.0.iter().find(|choice| choice.field == field)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The columns that could give `field`, the most wanted first.
    pub fn candidates(&self, field: Field, names: &[String]) -> Vec<Candidate> {
        let candidate = |index, unit| Candidate { field, index, unit };
        if let Some(choice) = self.get(field) {
            let exact = names
                .iter()
                .position(|name| name.eq_ignore_ascii_case(choice.name.trim()));
            let bare = || {
                names
                    .iter()
                    .position(|name| key(split_unit(name).0) == key(&choice.name))
            };
            let Some(index) = exact.or_else(bare) else {
                return Vec::new();
            };
            let unit = choice
                .unit
                .map(UnitSource::Stated)
                .or_else(|| any_stated_unit(&names[index], field));
            return vec![candidate(index, unit.unwrap_or(UnitSource::Assumed))];
        }
        let mut candidates = Vec::new();
        for &(known, usual) in known_names(field) {
            for (index, name) in names.iter().enumerate() {
                if let Some(stated) = unit_after(known, name, field) {
                    candidates.push(candidate(
                        index,
                        stated.unwrap_or_else(|| usual.unit(field, names)),
                    ));
                }
            }
        }
        candidates
    }
}

impl Usual {
    fn unit(self, field: Field, names: &[String]) -> UnitSource {
        match self {
            Usual::Own => UnitSource::Assumed,
            Usual::Is(unit) => UnitSource::Stated(unit),
            Usual::Beside(others, unit)
                if names
                    .iter()
                    .any(|name| others.contains(&key(name).as_str())) =>
            {
                UnitSource::Stated(unit.unwrap_or(Unit::own(field)))
            }
            Usual::Varies | Usual::Beside(..) => UnitSource::Missing,
        }
    }
}

impl UnitSource {
    /// What `text` says of a unit of `field`, if it says anything.
    pub fn parse(text: &str, field: Field) -> Option<UnitSource> {
        let words = text
            .split([' ', ',', '(', ')', '[', ']'])
            .filter(|word| !word.is_empty());
        let words: Vec<_> = words
            .filter(|word| !QUALIFIERS.contains(&word.to_lowercase().as_str()))
            .collect();
        let unit = words.join(" ").trim().to_owned();
        if matches!(unit.as_str(), "" | "-") {
            return None;
        }
        Some(Unit::parse(&unit, field).map_or(UnitSource::Unknown(unit), UnitSource::Stated))
    }
}

/// A column's name with no unit, in the form that [`known_names`] has.
pub fn bare_name(name: &str) -> String {
    key(split_unit(name).0)
}

/// If `name` is `known` and perhaps a unit, as in `Alt [ft]` and `alt_ft`, what it says of that
/// unit.
fn unit_after(known: &str, name: &str, field: Field) -> Option<Option<UnitSource>> {
    let (bare, brackets) = split_unit(name);
    if key(bare) == known {
        return Some(UnitSource::parse(brackets, field));
    }
    let unit = endings(name, field)
        .find(|(start, _)| key(start.trim_end_matches(" in")) == known)?
        .1;
    Some(Some(UnitSource::Stated(unit)))
}

fn any_stated_unit(name: &str, field: Field) -> Option<UnitSource> {
    let ending = || endings(name, field).next().map(|(_, unit)| unit);
    let word = || {
        words(name)
            .iter()
            .filter(|word| *word != "in")
            .find_map(|word| Unit::parse(word, field))
    };
    UnitSource::parse(split_unit(name).1, field)
        .or_else(|| ending().or_else(word).map(UnitSource::Stated))
}

/// Each way of cutting `name` into a start and a unit.
fn endings(name: &str, field: Field) -> impl Iterator<Item = (&str, Unit)> {
    name.match_indices(['_', ' ', '/', '.'])
        .filter_map(move |(at, _)| Some((&name[..at], Unit::parse(&name[at + 1..], field)?)))
}

/// What stands before the first bracket, and all that follows.
fn split_unit(name: &str) -> (&str, &str) {
    name.split_once(['(', '[']).unwrap_or((name, ""))
}

/// The words of `alt_ft_msl` or `AltFeet`.
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    for letter in name.chars() {
        let follows_lower = words
            .last()
            .is_some_and(|word| word.ends_with(char::is_lowercase));
        if !letter.is_alphanumeric() || letter.is_uppercase() && follows_lower {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphanumeric()) {
            word.push(letter);
        }
    }
    words
}

fn key(name: &str) -> String {
    name.chars()
        .filter(|letter| letter.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}
