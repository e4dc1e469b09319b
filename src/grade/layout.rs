//! The names that Moodle, Blackboard, Canvas and Brightspace give to what a student hands in.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex_lite::Regex;

use super::folder::looks_like_program;

/// What a path tells of whose file it is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub name: String,
    /// Tells two students of the same name apart.
    pub id: String,
    /// The file or folder that has the label.
    pub home: PathBuf,
    /// A later attempt has a greater one.
    pub attempt: u64,
    /// Where each file is handed in again by itself: its first name, and a number that rises.
    pub version: Option<(String, u64)>,
    /// The site's own note of an attempt.
    pub is_receipt: bool,
}

struct Patterns {
    moodle: Regex,
    blackboard: Regex,
    canvas: Regex,
    brightspace: Regex,
    brightspace_time: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| {
    let regex = |pattern| Regex::new(pattern).expect("the pattern is fixed");
    Patterns {
        moodle: regex(r"^(.+?)_(\d+)_assignsubmission_"),
        blackboard: regex(r"^(.+?)_attempt_(\d{4}(?:-\d\d){5})(\.txt$|_|$)"),
        canvas: regex(
            r"^([^A-Z ]+?)_((?i:late)_)?(\d{2,})_(?:(\d{3,})_(.*?)(?:-\d+)?(\.[^.]*)?|(?:text|link)\.html)$",
        ),
        brightspace: regex(r"^(\d+)-\d+ - (.+?) - (.*\d{4}.*)"),
        brightspace_time: regex(r"^(\w{3})\w*\.? (\d+), (\d{4}) (\d\d?)\D?(\d\d)\W*([AaPp])"),
    }
});

/// A label for each of `paths` that has one. They are all under `root`.
pub fn labels(root: &Path, paths: &[&Path]) -> Vec<Option<Label>> {
    let heads: Vec<_> = paths
        .iter()
        .filter_map(|path| find(root, path, |name| blackboard(name, "")))
        .map(|label| label.id)
        .collect();
    let title = shared_title(&heads);
    // One student may name a file as Canvas does, but most of a class does not.
    let programs = || paths.iter().filter(|path| looks_like_program(path));
    let from_canvas = programs().filter(|path| find(root, path, canvas).is_some());
    let is_canvas = 2 * from_canvas.count() >= programs().count();
    let label = |path: &&Path| {
        let certain = |name: &str| {
            moodle(name)
                .or_else(|| blackboard(name, title))
                .or_else(|| brightspace(name))
        };
        find(root, path, certain).or_else(|| {
            // Such a name could also be a student's own, in a folder of their own.
            let mut label = find(root, path, canvas).filter(|_| is_canvas)?;
            label.id = label
                .home
                .with_file_name(&label.id)
                .strip_prefix(root)
                .ok()?
                .display()
                .to_string();
            Some(label)
        })
    };
    paths.iter().map(label).collect()
}

/// The label of the outermost part of `path` that has one.
fn find(root: &Path, path: &Path, read: impl Fn(&str) -> Option<Label>) -> Option<Label> {
    let mut home = root.to_owned();
    path.strip_prefix(root).ok()?.iter().find_map(|part| {
        home.push(part);
        let label = read(&part.to_string_lossy())?;
        Some(Label {
            home: home.clone(),
            ..label
        })
    })
}

fn moodle(name: &str) -> Option<Label> {
    let found = PATTERNS.moodle.captures(name)?;
    Some(Label {
        name: found[1].to_owned(),
        id: found[2].to_owned(),
        ..Label::default()
    })
}

fn blackboard(name: &str, title: &str) -> Option<Label> {
    let found = PATTERNS.blackboard.captures(name)?;
    let head = &found[1];
    let user = head.strip_prefix(title).filter(|_| !title.is_empty());
    Some(Label {
        name: user.or(head.rsplit('_').next())?.to_owned(),
        id: head.to_owned(),
        attempt: found[2].replace('-', "").parse().ok()?,
        is_receipt: &found[3] == ".txt",
        ..Label::default()
    })
}

/// Both a title and a user's name may have `_` in them, but only the title is the same for all.
fn shared_title(heads: &[String]) -> &str {
    let first = heads.first().map_or("", String::as_str);
    let mut prefixes = first.rmatch_indices('_').map(|(at, _)| &first[..=at]);
    prefixes
        .find(|prefix| heads.iter().all(|head| head.starts_with(prefix)))
        .unwrap_or("")
}

fn canvas(name: &str) -> Option<Label> {
    let found = PATTERNS
        .canvas
        .captures(name)
        .filter(|_| name.contains('.'))?;
    let part = |index| found.get(index).map_or("", |part| part.as_str());
    Some(Label {
        name: part(1).to_owned(),
        id: part(3).to_owned(),
        attempt: found.get(2).is_some().into(),
        version: part(4)
            .parse()
            .ok()
            .map(|upload| ([part(5), part(6)].concat(), upload)),
        ..Label::default()
    })
}

fn brightspace(name: &str) -> Option<Label> {
    let found = PATTERNS.brightspace.captures(name)?;
    Some(Label {
        name: found[2].to_owned(),
        id: found[1].to_owned(),
        // If the date is in another language, all of the student's attempts are graded.
        attempt: minute_of(&found[3]).unwrap_or(0),
        ..Label::default()
    })
}

/// A number that rises with a time such as `Oct 2, 2026 1005 AM`.
fn minute_of(time: &str) -> Option<u64> {
    const MONTHS: [&str; 12] = [
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    ];
    let found = PATTERNS.brightspace_time.captures(time)?;
    let month = MONTHS
        .iter()
        .position(|month| month.eq_ignore_ascii_case(&found[1]))? as u64;
    let number = |index: usize| found[index].parse::<u8>().ok().map(u64::from);
    let hour = number(4)? % 12
        + if found[6].eq_ignore_ascii_case("p") {
            12
        } else {
            0
        };
    let day = (found[3].parse::<u64>().ok()? * 12 + month) * 32 + number(2)?;
    Some((day * 24 + hour) * 60 + number(5)?)
}
